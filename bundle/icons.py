"""Renders the application's icon in each platform's format."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from dcs_desktop.assets import ICON


def write_icons(folder: Path) -> None:
    """Writes the icon into `folder` as PNG, ICO and ICNS, 256 pixels square."""
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    for suffix in (".png", ".ico", ".icns"):
        if not image.save(str(folder / ICON.with_suffix(suffix).name)):
            raise OSError(f"Qt cannot write {suffix} icons.")
