"""The solver's settings: a simple choice first, and the method's parameters under Advanced."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QDoubleSpinBox,
    QGridLayout,
    QLabel,
    QRadioButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.widgets.panels import tool_button
from solver import Params
from solver.params import ALGORITHMS, RANGES

_EFFORTS = (
    ("Quick, 1 s", 1.0),
    ("Normal, 10 s", 10.0),
    ("Thorough, 60 s", 60.0),
    ("Until stopped", None),
)
"""Each simple choice's label, and its time limit in seconds."""


@dataclass(frozen=True)
class _Field:
    """How one attribute of `Params` appears under Advanced."""

    name: str
    label: str
    tip: str
    unset: str = ""
    """What None is called, for a field that can have no value."""
    step: float = 1


_ALGORITHM = _Field(
    "algorithm",
    "Algorithm",
    "Enhanced gives shorter schedules. Classic is Discrete Cuckoo Search as published.",
)
_FIELDS = (
    _Field("nests", "Nests", "How many activity lists a flock holds. Automatic is 18 for classic; "
           "for enhanced it grows with the time allowed.", "Automatic"),
    _Field("abandon_rate", "Abandonment rate", "The share of the worst nests that classic replaces "
           "with random ones in each generation. Enhanced uses crowding instead.", step=0.05),
    _Field("max_steps", "Max steps s", "The most activities that one flight shifts."),
    _Field("levy_exponent", "Lévy exponent λ", "Shapes the length of flights.", step=0.1),
    _Field("schedules", "Schedule budget", "Stop after this many schedules, in place of the time "
           "above.", "None", 1000),
    _Field("seed", "Seed", "From one schedule, the same seed, schedule budget and threads give "
           "the same result.", "Random"),
    _Field("threads", "Threads", "How many searches run side by side.", "All cores"),
)  # fmt: skip
_LARGEST_SHOWN = 10**12


class ParameterPanel(QWidget):
    """Edits the document's solver settings: a time limit, and the parameters under Advanced."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._efforts = QButtonGroup(self)
        efforts = QGridLayout()
        for number, (text, _) in enumerate(_EFFORTS):
            self._efforts.addButton(QRadioButton(text), number)
            efforts.addWidget(self._efforts.button(number), *divmod(number, 2))
        self._efforts.idClicked.connect(self._choose_effort)

        self._advanced = QWidget(visible=False)
        self._grid = QGridLayout(self._advanced)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self._resets: dict[str, QToolButton] = {}
        self.algorithm = QComboBox()
        self.algorithm.addItems([name.title() for name in ALGORITHMS])
        self.algorithm.activated.connect(lambda index: self._set("algorithm", ALGORITHMS[index]))
        self._add_row(_ALGORITHM, self.algorithm, _ALGORITHM.tip)
        self.boxes = {field.name: self._add_number(field) for field in _FIELDS}

        self.disclosure = tool_button("Advanced")
        self.disclosure.setCheckable(True)
        self.disclosure.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.disclosure.toggled.connect(self._disclose)
        self._disclose(False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 2)
        layout.setSpacing(2)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetMinimumSize)
        layout.addLayout(efforts)
        layout.addWidget(self.disclosure)
        layout.addWidget(self._advanced)
        self.setFocusProxy(self._efforts.button(1))
        document.opened.connect(self._show)
        self._show()

    def _add_number(self, field: _Field) -> QDoubleSpinBox:
        low, high = RANGES[field.name][0], min(RANGES[field.name][1], _LARGEST_SHOWN)
        box = QDoubleSpinBox(decimals=2 if field.step < 1 else 0)
        box.setKeyboardTracking(False)
        box.setRange(low - 1 if field.unset else low, high)
        box.setSingleStep(field.step)
        box.setSpecialValueText(field.unset)
        box.setMinimumWidth(90)
        box.valueChanged.connect(partial(self._type_number, field))
        self._add_row(field, box, f"{field.tip} From {low:,} to {high:,}.")
        return box

    def _add_row(self, field: _Field, editor: QWidget, tip: str) -> None:
        label, reset = QLabel(field.label), tool_button("↺")
        label.setBuddy(editor)
        for widget in (label, editor):
            widget.setToolTip(f"<p>{tip}</p>")
        reset.setToolTip("Reset")
        reset.setAccessibleName(f"Reset {field.label}")
        reset.clicked.connect(lambda: self._set(field.name, getattr(Params(), field.name)))
        self._resets[field.name] = reset
        row = self._grid.rowCount()
        for column, widget in enumerate((label, editor, reset)):
            self._grid.addWidget(widget, row, column)

    def _disclose(self, shown: bool) -> None:
        """Shows or hides the advanced settings."""
        self._advanced.setVisible(shown)
        self.disclosure.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)

    def _choose_effort(self, number: int) -> None:
        self._document.set_params(replace(self._document.params, schedules=None))
        self._set("seconds", _EFFORTS[number][1])

    def _type_number(self, field: _Field, value: float) -> None:
        """Sets a parameter from its spin box, in which a value below the range means None."""
        unset = value < RANGES[field.name][0]
        self._set(field.name, None if unset else value if field.step < 1 else int(value))

    def _set(self, name: str, value: Any) -> None:
        """Sets one parameter. A schedule budget replaces the time limit."""
        changes = {name: value}
        if name == "schedules":
            changes["seconds"] = None if value else _EFFORTS[1][1]
        self._document.set_params(replace(self._document.params, **changes))
        self._show()

    def _show(self) -> None:
        params = self._document.params
        self._efforts.setExclusive(False)
        for number, (_, seconds) in enumerate(_EFFORTS):
            self._efforts.button(number).setChecked(
                seconds == params.seconds and not params.schedules
            )
        self._efforts.setExclusive(True)
        self.algorithm.setCurrentIndex(ALGORITHMS.index(params.algorithm))
        for name, box in self.boxes.items():
            value = getattr(params, name)
            box.blockSignals(True)
            box.setValue(box.minimum() if value is None else value)
            box.blockSignals(False)
        self.boxes["abandon_rate"].setEnabled(params.algorithm == "classic")
        for name, reset in self._resets.items():
            reset.setEnabled(getattr(params, name) != getattr(Params(), name))
