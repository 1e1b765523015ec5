"""Starts the window on the example, as a newcomer would, and times what appears."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from PySide6.QtGui import QGuiApplication, QImage

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.ui.widgets.theme import LIGHT

Stage = Callable[[], bool]
"""Whether the application has got so far."""


def _on_screen(color: int) -> bool:
    picture = QGuiApplication.primaryScreen().grabWindow(0).toImage()
    image = picture.convertToFormat(QImage.Format.Format_RGB32)
    return bool((np.frombuffer(image.constBits(), np.uint32) == color).any())


def window_shows() -> bool:
    """Whether the window is on the screen."""
    return _on_screen(LIGHT.window.rgb())


def schedule_shows() -> bool:
    """Whether a critical bar is."""
    return _on_screen(LIGHT.critical.rgb())


def launch(command: Sequence[str | Path], *stages: Stage, **variables: str) -> list[float]:
    """The seconds until each stage. It needs a QGuiApplication, and an X display."""
    with tempfile.TemporaryDirectory() as home:
        display = {name: os.environ[name] for name in os.environ.keys() & {"DISPLAY", "XAUTHORITY"}}
        command, times = [*command, EXAMPLES["Community library"]], []
        began = time.perf_counter()
        with subprocess.Popen(command, env=display | variables | {"HOME": home}) as process:
            for is_reached in stages:
                while not is_reached():
                    if process.poll() is not None:
                        raise SystemExit("The application ended too soon.")
                    time.sleep(0.02)
                times.append(time.perf_counter() - began)
            process.terminate()
    time.sleep(0.5)
    return times
