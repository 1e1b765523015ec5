"""Qt takes text that looks like HTML for HTML. Users' text goes through these, and stays text."""

from __future__ import annotations

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


def plain_label(text: str = "", *, wrap: bool = False, bold: bool = False) -> QLabel:
    label = QLabel()
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def plain_tip(text: str) -> str:
    return f'<p style="white-space:pre-wrap">{html.escape(text)}</p>' if text else ""


def plain_menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")
