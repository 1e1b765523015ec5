"""New, open, save and recover, with their questions."""

from __future__ import annotations

from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.formats import native
from dcs_desktop.formats.base import Cancelled, Contents, FileError, ProjectChoice, ReadOptions
from dcs_desktop.formats.files import write_bytes
from dcs_desktop.formats.registry import (
    FORMATS,
    Source,
    errors_naming,
    load,
    read_file,
)
from dcs_desktop.model.project import Project
from dcs_desktop.ui.dialogs import messages
from dcs_desktop.ui.dialogs.import_preview import import_table
from dcs_desktop.ui.dialogs.project_choice import choose_projects
from dcs_desktop.ui.dialogs.reading_progress import read_with_progress
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.shell.recovery import Autosave

_MOST_RECENT = 8


def recent_files() -> list[Path]:
    """The files that were last opened or saved, newest first."""
    stored = QSettings().value("recent") or []
    return [Path(name) for name in (stored if isinstance(stored, list) else [stored])]


class Files(QObject):
    """The commands that create, open, save and recover projects."""

    done = Signal(str)
    """The project has been saved. Carries a message for the status bar."""
    opening = Signal(str)
    """Carries a message that has to be painted at once, since the window is about to be busy."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.autosave = Autosave(document, self)

    def may_discard(self) -> bool:
        """Whether the project may be closed. Offers to save first, if there are changes to lose."""
        messages.finish_typing()
        if not self._document.modified:
            return True
        question = f'Save the changes to "{self._document.title}"?'
        answer = messages.choose(self._window, "Unsaved changes", question, ("Save", "Discard"))
        return answer == "Discard" or (answer == "Save" and self.save())

    def new(self) -> None:
        """Opens an empty project, after asking about unsaved changes."""
        if self.may_discard():
            self._document.open(Contents(Project()), None)

    def choose_and_open(self, *, preview: bool = False) -> None:
        """Asks for a file to open. `preview` offers only tables, and shows how they are read."""
        readable = {
            each.name: " ".join(f"*{s}" for s in each.suffixes)
            for each in FORMATS
            if each.sheets or not preview
        }
        kinds = {
            "Everything that can be opened": " ".join(readable.values()),
            **readable,
            "All files": "*",
        }
        filters = ";;".join(f"{name} ({patterns})" for name, patterns in kinds.items())
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open", str(messages.last_folder()), filters
        )
        if name:
            self.open(Path(name), preview=preview)

    def open(self, path: Path, *, preview: bool = False) -> None:
        """Opens or imports a file, or shows why it cannot.

        Asks about unsaved changes first: the answer may save to the very file that is opened.
        """
        if not self.may_discard():
            return
        try:
            with errors_naming(path):
                contents = self._read(path, preview)
        except Cancelled:
            return
        except FileError as error:
            messages.show_error(self._window, "Cannot open the file", str(error))
            return
        if contents:
            self._show(path.name, contents, path)
            self._remember(path)

    def _read(self, path: Path, preview: bool) -> Contents | None:
        """A file's contents, or None if the user cancels a question about it."""

        def prepare(options: ReadOptions) -> tuple[Source, list[ProjectChoice]]:
            source = load(path, options)
            return source, source.projects(options)

        source, projects = read_with_progress(self._window, path.name, prepare)
        if sheets := source.format.sheets:
            return import_table(
                self._window, path.name, partial(sheets, source.data), preview=preview
            )
        chosen = choose_projects(self._window, path.name, projects) if len(projects) > 1 else []
        if chosen is None:
            return None
        return read_with_progress(
            self._window, path.name, lambda options: source.read(replace(options, projects=chosen))
        )

    def open_example(self, name: str) -> None:
        """Opens one of `EXAMPLES` as a project that has no file yet."""
        if self.may_discard():
            contents = read_file(EXAMPLES[name])
            self._show(name, replace(contents, project=replace(contents.project, name=name)), None)

    def _show(self, name: str, contents: Contents, path: Path | None) -> None:
        """A large project takes a while, and so does the first while the solver is loading."""
        self.opening.emit(f"Opening {name}…")
        with messages.busy():
            self._document.open(contents, path)

    def save(self) -> bool:
        """Saves to the project's file, or asks for one. Returns whether it was saved."""
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Asks for a file and saves to it. Returns whether it was saved."""
        kinds = {"DCS Desktop project": native.SUFFIX}
        choice = messages.choose_target(self._window, "Save as", self._document.title, kinds)
        return choice is not None and self._save_to(choice[0])

    def _save_to(self, path: Path) -> bool:
        messages.finish_typing()
        document = self._document
        try:
            write_bytes(path, document.file_writer()())
        except FileError as error:
            messages.show_error(self._window, "Cannot save", str(error))
            return False
        document.mark_saved(path)
        self._remember(path)
        self.done.emit(f"Saved {path.name}")
        return True

    def offer_recovery(self) -> bool:
        """Offers each abandoned recovery copy, and returns whether one was opened.

        Cancel keeps a copy for the next start.
        """
        with closing(self.autosave.abandoned()) as copies:
            for copy in copies:
                name = f'"{copy.source.stem}"' if copy.source else "a new project"
                question = (
                    f"DCS Desktop did not close properly. Recover the unsaved work on {name}?"
                )
                answer = messages.choose(self._window, "Recover", question, ("Recover", "Discard"))
                if answer == "Discard":
                    copy.remove()
                elif answer == "Recover":
                    try:
                        self._document.open(read_file(copy.path), copy.source)
                    except FileError as error:
                        messages.show_error(self._window, "Cannot recover", str(error))
                        continue
                    self._document.history.resetClean()
                    if self.autosave.save_now():
                        copy.remove()
                    return True
        return False

    def _remember(self, path: Path) -> None:
        """Puts a file first among the recent files, and remembers its folder."""
        paths = dict.fromkeys([path.absolute(), *recent_files()])
        QSettings().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
        messages.remember_folder(path)
