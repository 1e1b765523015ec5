"""The first start from source, with no kernel compiled. Needs an X display."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from statistics import median

from PySide6.QtGui import QGuiApplication

from benchmarks.launching import launch, schedule_shows, window_shows


def _first_start() -> list[float]:
    with tempfile.TemporaryDirectory() as cache:

        def is_compiled() -> bool:
            return any(Path(cache).glob("*/*.complete"))

        command = [sys.executable, "-m", "dcs_desktop.ui.app"]
        return launch(command, window_shows, schedule_shows, is_compiled, NUMBA_CACHE_DIR=cache)


def main() -> None:
    _application = QGuiApplication([])
    window, schedule, search = map(median, zip(*(_first_start() for _ in range(3)), strict=True))
    print(f"Window in {window:.2f} s, first schedule in {schedule:.2f} s, search in {search:.1f} s")


if __name__ == "__main__":
    main()
