"""What does time cost? Finds the curve of finish against cost, and applies a point of it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from dcs_desktop.analysis.choice_changes import choice_changes, offer_the_same
from dcs_desktop.analysis.tradeoff import find_tradeoff
from dcs_desktop.model.choices import has_choices
from dcs_desktop.scheduling.budgets import total_cost
from dcs_desktop.ui.document.cost_commands import apply_schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.reports.cost.offer_details import OfferDetails
from dcs_desktop.ui.reports.cost.offers import Offer, offer_of
from dcs_desktop.ui.reports.cost.refresh import refresh_on_change
from dcs_desktop.ui.reports.cost.tradeoff_plot import TradeoffPlot
from dcs_desktop.ui.solving.study import NOT_READY, Study
from dcs_desktop.ui.solving.worker import Worker
from dcs_desktop.ui.widgets.panels import in_a_row, push_button, split

FIND, STOP = "Find the curve", "Stop"
_INVITATION = "Find the curve, to see the least cost for each finish date."
_NO_CHOICES = (
    "There is nothing to choose yet.\n"
    "Give activities modes under Activity > Modes, or let them ask for skills."
)


class TradeoffView(QWidget):
    """The curve stays while the plan changes only in its names, its choices and its schedule."""

    failed = Signal(Exception)
    """The search ended with this exception."""
    running_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._project = document, document.project
        """`_project` is the last for which the curve is known to hold."""
        self.offers: Sequence[Offer] = ()
        """The shortest first."""
        self._present: Offer | None = None
        self._wanted_days = Fraction(0)
        """The chosen point is the one nearest to this length, so it holds still as others come."""
        self._study = Study(self)
        self._study.advanced.connect(self._show_progress)
        self._study.ended.connect(self._show_state)
        self._study.failed.connect(self.failed)
        self.plot, self.details = TradeoffPlot(), OfferDetails(document)
        self.button = push_button(FIND, lambda: self.stop() if self.running else self.start())
        self.apply_button = push_button("Apply", self.apply)
        self.apply_button.setToolTip("Takes the chosen point's modes, people and dates")
        self._bar = QProgressBar(maximum=0)
        self._bar.setFixedWidth(120)
        self._bar.hide()
        halves = split("tradeoff", Qt.Orientation.Horizontal, (self.plot, 46), (self.details, 54))
        halves.setChildrenCollapsible(False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(halves, 1)
        layout.addLayout(in_a_row(self.button, self._bar, None, self.apply_button))
        self.setFocusProxy(self.button)
        self.plot.picked.connect(self._pick)
        self.plot.activated.connect(self.apply_button.click)
        document.changed.connect(self._follow)
        refresh_on_change(document, self, self._show)
        document.opened.connect(self.abandon)

    @property
    def running(self) -> bool:
        """Whether the search is under way."""
        return self._study.running

    @property
    def chosen(self) -> Offer | None:
        """The point whose details are shown."""
        return min(self.offers, key=lambda each: abs(each.days - self._wanted_days), default=None)

    def start(self) -> None:
        """Starts the search on a worker, with the solver's settings."""
        document, scheduler = self._document, self._document.scheduler
        scheduler.show_levelled(True)
        mapping, starts, params = scheduler.mapping, scheduler.starts, document.params
        if self.running or mapping is None:
            return
        if not scheduler.ready:
            document.remarked.emit(NOT_READY)
            return

        def job(worker: Worker) -> None:
            offers: list[Offer] = []
            for points in find_tradeoff(mapping, params, starts, worker.should_stop):
                known = {each.schedule: each for each in offers}
                new = [known.get(each.schedule) or offer_of(each.schedule) for each in points]
                if new != offers:
                    worker.post(offers := new)

        self.offers, self._project, self._wanted_days = (), document.project, Fraction(0)
        self._study.start(job)
        self._show_state()
        self.plot.setFocus()

    def stop(self) -> None:
        """Asks the search to stop, and keeps the curve so far."""
        self._study.stop()

    def abandon(self) -> None:
        """Ends the search now, and forgets the curve."""
        self.offers, self._present = (), None
        self._study.abandon()
        self._show()

    def apply(self) -> None:
        """Gives the project the chosen point's modes, people and dates, as one step to undo."""
        if offer := self.chosen:
            self._wanted_days = offer.days
            self.plot.setFocus()
            apply_schedule(self._document, offer.schedule)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _follow(self) -> None:
        before, self._project = self._project, self._document.project
        in_use = (self.offers or self.running) and before is not self._project
        if in_use and not offer_the_same(before, self._project):
            self.abandon()

    def _pick(self, place: int) -> None:
        self._wanted_days = self.offers[place].days
        self._show()

    def _show_progress(self, offers: Sequence[Offer]) -> None:
        self.offers = offers
        self._show()

    def _show_state(self) -> None:
        self.button.setText(STOP if self.running else FIND)
        self._bar.setVisible(self.running)
        self.running_changed.emit()
        self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        project, schedule, offer = self._document.project, self._document.schedule, self.chosen
        can_choose = has_choices(project)
        self.button.setEnabled(self.running or (can_choose and schedule is not None))
        for widget in (self.details, self.apply_button):
            widget.setVisible(bool(offer and schedule))
        if not (offer and schedule):
            idle = _INVITATION if can_choose else _NO_CHOICES
            self.plot.forget("Searching…" if self.running else idle)
            return
        if self._present is None or self._present.schedule is not schedule:
            self._present = Offer(schedule, schedule.makespan, total_cost(schedule))
        present = self._present
        self.plot.show_offers(self.offers, self.offers.index(offer), present)
        self.details.show_offer(offer, present)
        is_applied = (
            self._document.scheduler.levelled
            and schedule.starts == offer.schedule.starts
            and not choice_changes(project, offer.schedule.project)
        )
        self.apply_button.setEnabled(not is_applied)
