"""Logs and shows an unexpected exception, and saves a recovery copy of the work."""

from __future__ import annotations

import logging
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from dcs_desktop.ui.dialogs import messages
from dcs_desktop.ui.shell.recovery import Autosave, data_folder


class CrashReporter:
    """A `sys.excepthook` that logs each distinct exception once, autosaves and tells the user."""

    def __init__(self, window: QWidget, autosave: Autosave) -> None:
        self._window, self._autosave = window, autosave
        self._seen: set[str] = set()
        self._log = data_folder() / "dcs-desktop.log"
        handlers: list[logging.Handler] = [logging.StreamHandler()]
        with suppress(OSError):
            self._log.parent.mkdir(parents=True, exist_ok=True)
            handlers.append(RotatingFileHandler(self._log, "a", 1_000_000, 1, "utf-8", delay=True))
        for handler in handlers:
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        logging.getLogger("dcs_desktop").handlers = handlers

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # A fault in painting comes again with every frame.
        if details not in self._seen:
            self._seen.add(details)
            logging.getLogger(__name__).error(details)
            QTimer.singleShot(0, self._window, lambda: self._tell(error, details))

    def _tell(self, error: BaseException, details: str) -> None:
        """Saves a recovery copy, and shows the error."""
        kept = ", and a recovery copy is safe" if self._autosave.save_now() else ""
        text = (
            f"Something went wrong: {error}\n\nYour project is still open{kept}. "
            f"The details are in {self._log}."
        )
        messages.show_error(self._window, "Unexpected error", text, details)
