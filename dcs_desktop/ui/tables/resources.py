"""The resource table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt

from dcs_desktop.editing import edits
from dcs_desktop.editing.entry import retyped_resource
from dcs_desktop.editing.field_types import Flag
from dcs_desktop.editing.fields import RESOURCE_FIELDS, resource_text
from dcs_desktop.editing.notation import Notation
from dcs_desktop.model.project import Project, Resource
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.tables.grid import Grid
from dcs_desktop.ui.tables.grid_model import Cells, GridModel, Index, Role

_COLUMNS = tuple(RESOURCE_FIELDS)


class ResourceModel(GridModel):
    """The cells of the project's resources, with tick boxes for the yes-or-no fields."""

    headings = tuple(field.title for field in RESOURCE_FIELDS.values())
    hints = tuple(field.hint for field in RESOURCE_FIELDS.values())
    new_row_hint = "Type to add a resource"

    def count(self) -> int:
        return len(self.document.project.resources)

    def is_editable(self, row: int, column: int) -> bool:
        return True

    def text(self, row: int, column: int) -> str:
        project = self.document.project
        return resource_text(project, project.resources[row], _COLUMNS[column])

    def choices(self, row: int, column: int) -> Sequence[str]:
        kind = RESOURCE_FIELDS[_COLUMNS[column]].type
        return () if isinstance(kind, Flag) else kind.choices(Notation(self.document.project))

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Role.CheckStateRole and index.row() < self.count():
            field = RESOURCE_FIELDS[_COLUMNS[index.column()]]
            if isinstance(field.type, Flag):
                ticked = getattr(self.document.project.resources[index.row()], field.attribute)
                return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if role == Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        return super().setData(index, value)

    def write(self, action: str, cells: Cells) -> bool:
        before = self.document.project.resources

        def change(project: Project) -> Project:
            for row in sorted(
                {row for (row, _), text in cells.items() if row < len(before) or text.strip()}
            ):
                old = before[row] if row < len(before) else None
                new = old or Resource("")
                for column, field in enumerate(_COLUMNS):
                    if (row, column) in cells:
                        new = retyped_resource(project, new, field, cells[row, column])
                project = edits.put_resource(project, new, old)
            return project

        return self.document.edit(action, change)


class ResourceTable(Grid):
    """The Resources tab, with a row for each resource."""

    def __init__(self, document: Document) -> None:
        super().__init__(ResourceModel(document), [each.width for each in RESOURCE_FIELDS.values()])
        self.setAccessibleName("Resources")

    def delete(self) -> None:
        """Deletes the resources if their names are selected, and else clears the cells."""
        if 0 not in self.selected_columns():
            super().delete()
            return
        names = {self.document.project.resources[row].name for row in self.selected_rows()}
        self.document.edit(
            "Delete resource", lambda project: edits.remove_resources(project, names)
        )
