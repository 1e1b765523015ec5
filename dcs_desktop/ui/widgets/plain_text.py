"""Shows users' text literally, where Qt would otherwise take it for HTML or menu markup."""

from __future__ import annotations

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


def plain_label(text: str = "", *, wrap: bool = False, bold: bool = False) -> QLabel:
    """A label that never reads its text as HTML."""
    label = QLabel()
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def plain_tip(text: str) -> str:
    """Text escaped for a tooltip, with its line breaks kept."""
    return f'<p style="white-space:pre-wrap">{html.escape(text)}</p>' if text else ""


def plain_menu_text(text: str) -> str:
    """Text escaped for a menu or button, where & marks a mnemonic and a tab a shortcut."""
    return text.replace("&", "&&").replace("\t", " ")
