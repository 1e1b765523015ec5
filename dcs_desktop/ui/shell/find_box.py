"""Finds activities by name or id."""

from __future__ import annotations

from PySide6.QtWidgets import QLineEdit

from dcs_desktop.editing.notation import fold
from dcs_desktop.ui.document.document import Document


class FindBox(QLineEdit):
    """The field for finding an activity. Typing goes to the first match, and Enter to the next."""

    def __init__(self, document: Document) -> None:
        super().__init__(placeholderText="Find (Ctrl+F)", clearButtonEnabled=True)
        self._document = document
        self.setAccessibleName("Find")

        self.textEdited.connect(lambda: self._go(after=-1))
        self.returnPressed.connect(self._next)
        document.opened.connect(self.clear)

    def begin(self) -> None:
        """Takes the focus and selects the text, ready for a new search."""
        self.setFocus()
        self.selectAll()

    def _next(self) -> None:
        self._go(
            max(
                map(self._document.project.rows.__getitem__, self._document.selection.ids),
                default=-1,
            )
        )

    def _go(self, after: int) -> None:
        """Selects and reveals the first match below the row `after`, wrapping round at the end."""
        wanted, activities = fold(self.text()), self._document.project.activities
        if not wanted:
            return
        for activity in (*activities[after + 1 :], *activities[: after + 1]):
            if wanted in fold(activity.name) or wanted == activity.id.casefold():
                self._document.selection.select([activity.id])
                self._document.visible.reveal(activity.id)
                return
        self._document.remarked.emit(f'No activity is called "{self.text()}".')
