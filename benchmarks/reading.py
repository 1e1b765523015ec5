"""How long a large table takes to read, check and give a first schedule."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

from benchmarks.generator import planner_like
from dcs_desktop.formats.base import Output
from dcs_desktop.formats.registry import read_file, write_file
from dcs_desktop.scheduling.solving import find_schedule
from dcs_desktop.scheduling.to_problem import to_problem


def main() -> None:
    print("| rows | format | read, s | with the first schedule, s |\n|---|---|---|---|")
    for count in (2_000, 20_000):
        output = Output(find_schedule(to_problem(planner_like(count))))
        for suffix in (".csv", ".xlsx", ".xml"):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"plan{suffix}")
                write_file(path, output)
                began = time.perf_counter()
                project = read_file(path).project
                read = time.perf_counter() - began
                find_schedule(to_problem(project))
                print(f"| {count:,} | {suffix} | {read:.2f} | {time.perf_counter() - began:.2f} |")


if __name__ == "__main__":
    main()
