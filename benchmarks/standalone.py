"""The standalone application's size, start-up and speed. Needs a build and an X display."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

from PySide6.QtGui import QGuiApplication

from benchmarks.instances import FOLDER
from benchmarks.launching import launch, schedule_shows, window_shows

DIST = Path(__file__).parent.parent / "dist"
APPLICATION = DIST / "dcs-desktop"


def _rate(command: list[str | Path], **variables: str) -> float:
    files = [FOLDER / "j120" / f"j120{number}_1.sm" for number in (6, 16, 31, 56)]
    arguments = [
        "solve",
        *files,
        "--json",
        "--schedules",
        "200000",
        "--threads",
        "1",
        "--seed",
        "1",
    ]
    lines = subprocess.check_output([*command, *arguments], env=os.environ | variables).splitlines()
    runs = list(map(json.loads, lines))
    return sum(run["schedules"] for run in runs) / sum(run["seconds"] for run in runs)


def main() -> None:
    _application = QGuiApplication([])
    unpacked = sum(each.lstat().st_size for each in APPLICATION.rglob("*"))
    archive = next(DIST.glob("dcs-desktop-*")).stat().st_size
    print(f"{unpacked / 1e6:.0f} MB unpacked, {archive / 1e6:.0f} MB as an archive")
    starts = [launch([APPLICATION / "dcs-desktop"], window_shows, schedule_shows) for _ in range(5)]
    window, schedule = map(median, zip(*starts, strict=True))
    print(f"Window in {window:.2f} s, first schedule in {schedule:.2f} s")
    source, frozen = [sys.executable, "-m", "dcs_desktop.cli"], [APPLICATION / "dcs"]
    rounds = [
        (_rate(source), _rate(frozen), _rate(frozen, NUMBA_CPU_NAME="generic")) for _ in range(3)
    ]
    plain, built, generic = map(median, zip(*rounds, strict=True))
    print(f"Speed against source: {built / plain:.0%}; built for any CPU, {generic / plain:.0%}")


if __name__ == "__main__":
    main()
