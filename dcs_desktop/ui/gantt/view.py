"""The Gantt tab: bars above, loads beneath, on one time axis."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.gantt.bars import BarChart
from dcs_desktop.ui.gantt.chart import Zoom
from dcs_desktop.ui.gantt.loads import LoadChart
from dcs_desktop.ui.widgets.panels import split


class GanttView(QWidget):
    """The Gantt tab: the bar chart above the resource loads, with one zoom for both."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.zoom = Zoom(document)
        self.bars, self.loads = BarChart(document, self.zoom), LoadChart(document, self.zoom)
        splitter = split("gantt", Qt.Orientation.Vertical, (self.bars, 72), (self.loads, 28))
        splitter.setCollapsible(0, False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(splitter)
        layout.addWidget(self.zoom.bar)
        self.setFocusProxy(self.bars)
        document.changed.connect(self._show_loads)

    def _show_loads(self) -> None:
        self.loads.setVisible(bool(self._document.project.resources))
