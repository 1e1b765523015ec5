"""The standalone application's size, start-up and speed. Needs a build and an X display."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from PySide6.QtGui import QGuiApplication, QImage

from benchmarks.instances import FOLDER
from dcs_desktop.ui.widgets.theme import LIGHT

DIST = Path(__file__).parent.parent / "dist"
APPLICATION = DIST / "dcs-desktop"


def _on_screen(color: int) -> bool:
    image = (
        QGuiApplication.primaryScreen()
        .grabWindow(0)
        .toImage()
        .convertToFormat(QImage.Format.Format_RGB32)
    )
    return bool((np.frombuffer(image.constBits(), np.uint32) == color).any())


def _launch() -> list[float]:
    """Seconds until the window shows, and until a critical bar does."""
    with tempfile.TemporaryDirectory() as home:
        command = [APPLICATION / "dcs-desktop", APPLICATION / "examples" / "community-library.csv"]
        display = {name: os.environ[name] for name in os.environ.keys() & {"DISPLAY", "XAUTHORITY"}}
        began, times = time.perf_counter(), []
        with subprocess.Popen(command, env=display | {"HOME": home}) as process:
            for color in (LIGHT.window, LIGHT.critical):
                while not _on_screen(color.rgb()):
                    if process.poll() is not None:
                        raise SystemExit("The application ended before it showed a schedule.")
                    time.sleep(0.02)
                times.append(time.perf_counter() - began)
            process.terminate()
    time.sleep(0.5)
    return times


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
    window, schedule = map(median, zip(*(_launch() for _ in range(5)), strict=True))
    print(f"Window in {window:.2f} s, first schedule in {schedule:.2f} s")
    source, frozen = [sys.executable, "-m", "dcs_desktop.cli"], [APPLICATION / "dcs"]
    rounds = [
        (_rate(source), _rate(frozen), _rate(frozen, NUMBA_CPU_NAME="generic")) for _ in range(3)
    ]
    plain, built, generic = map(median, zip(*rounds, strict=True))
    print(f"Speed against source: {built / plain:.0%}; built for any CPU, {generic / plain:.0%}")


if __name__ == "__main__":
    main()
