"""The main window, which only wires the parts together."""

from __future__ import annotations

import logging
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QCursor, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.editing import outline
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.sheet.page_setup import GANTT, HANDOUTS, LOOK_AHEAD, NETWORK
from dcs_desktop.ui.dialogs import messages
from dcs_desktop.ui.dialogs.calendars.dialog import CalendarDialog
from dcs_desktop.ui.dialogs.modes.dialog import ModesDialog
from dcs_desktop.ui.dialogs.options import OptionsDialog
from dcs_desktop.ui.dialogs.risk.events import RiskEventsDialog
from dcs_desktop.ui.dialogs.risk.ranges import RangeDialog
from dcs_desktop.ui.dialogs.status_date import StatusDialog
from dcs_desktop.ui.document import schedule_commands
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.reports.report_view import ReportView
from dcs_desktop.ui.shell import actions, help
from dcs_desktop.ui.shell.exports import Exports
from dcs_desktop.ui.shell.files import Files, recent_files
from dcs_desktop.ui.shell.find_box import FindBox
from dcs_desktop.ui.shell.status_bar import StatusBar
from dcs_desktop.ui.shell.welcome import Welcome
from dcs_desktop.ui.shell.workspace import Workspace
from dcs_desktop.ui.solving.search import Search
from dcs_desktop.ui.solving.warmup import Warmup
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.chart_style import ZOOM_STEP
from dcs_desktop.ui.widgets.plain_text import plain_menu_text


class MainWindow(QMainWindow):
    """The application's window: the welcome page or the workspace, with menus and status bar."""

    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.search, self.warmup = Search(document, self), Warmup(self)
        self.commands = actions.make_actions(self)
        self.welcome, self.views = Welcome(recent_files()), Workspace(document, self.search)
        self.files = Files(document, self)
        self.exports = Exports(document, self, self.views.as_on_screen)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.views)
        self.setCentralWidget(self._pages)
        self.finder, self.status = FindBox(document), StatusBar(document, self.search, self.warmup)
        self.views.editors.setCornerWidget(self.finder)
        self.addToolBar(actions.make_toolbar(self.commands))
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.setWindowTitle("DCS Desktop")
        self._fill_menus()
        self._connect_commands()
        self._connect_parts()
        self._follow_document()
        self.resize(1366, 730)
        if isinstance(geometry := QSettings().value("layout/window"), QByteArray):
            self.restoreGeometry(geometry)
        self.views.restore_layout()

    def _fill_menus(self) -> None:
        menus = actions.make_menus(self, self.commands)
        self._add_view_menus(self.commands["all_fields"])
        self._recent = menus["Recent"]
        self._recent.aboutToShow.connect(self._list_recent)
        for name in EXAMPLES:
            menus["Examples"].addAction(name, partial(self.files.open_example, name))
        current, group = str(QSettings().value("appearance", "System")), QActionGroup(self)
        for name in theme.APPEARANCES:
            action = menus["Appearance"].addAction(name, partial(self.set_appearance, name))
            action.setCheckable(True)
            action.setChecked(name == current)
            group.addAction(action)
        self.set_appearance(current)

        self.context_menu = QMenu(self)
        actions.fill_menu(self.context_menu, actions.CONTEXT_MENU, self.commands)
        self.views.network.menu_wanted.connect(self.context_menu.popup)
        for view in (
            self.views.activities,
            self.views.activities.verticalHeader(),
            self.views.gantt.bars,
        ):
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(lambda: self.context_menu.popup(QCursor.pos()))

    def _add_view_menus(self, before: QAction) -> None:
        """Puts the views' own menus into the View menu."""
        menu = next(each for each in before.associatedObjects() if isinstance(each, QMenu))
        self._sheet_menus = self.views.controls.filters, self.views.controls.views
        for each in self._sheet_menus:
            menu.insertMenu(before, each)
        following = menu.actions()[menu.actions().index(before) + 1]
        menu.insertSeparator(following)
        menu.insertActions(following, self.views.network.view_actions)

    def _connect_commands(self) -> None:
        document, files, views, editing = self.document, self.files, self.views, self.views.editing
        slots: dict[str, Callable[[], object]] = {
            "new": files.new,
            "open": files.choose_and_open,
            "save": files.save,
            "save_as": files.save_as,
            "import_table": partial(files.choose_and_open, preview=True),
            "export_csv": self.exports.csv,
            "export_workbook": self.exports.workbook,
            "export_ms_project": self.exports.ms_project,
            "export_gantt": partial(self.exports.picture, GANTT),
            "export_network": partial(self.exports.picture, NETWORK),
            "print": lambda: self._print(views.report_in_use()),
            "look_ahead": partial(self.exports.print, LOOK_AHEAD),
            "handouts": partial(self.exports.print, HANDOUTS),
            "quit": self.close,
            "undo": document.history.undo,
            "redo": document.history.redo,
            "copy": views.copy,
            **{
                name: partial(views.edit, name)
                for name in ("cut", "paste", "delete", "duplicate", "select_all")
            },
            "copy_with_headings": partial(views.copy, headings=True),
            "find": lambda: (
                self.finder.begin() if self.finder.isVisible() else views.filter_by_text()
            ),
            "filter_by_text": views.filter_by_text,
            "add_activity": lambda: views.adding_view().add_activity(),
            "add_successor": lambda: views.adding_view().add_successor(),
            "link": editing.link,
            "unlink": editing.unlink,
            "modes": lambda: ModesDialog(document, document.selection.in_order[0], self).open(),
            "ranges": lambda: RangeDialog(document, self).open(),
            "risk_events": lambda: RiskEventsDialog(document, self).open(),
            "indent": partial(editing.restructure, "Indent", outline.indent),
            "outdent": partial(editing.restructure, "Outdent", outline.outdent),
            "move_up": partial(editing.restructure, "Move up", partial(outline.nudge, up=True)),
            "move_down": partial(
                editing.restructure, "Move down", partial(outline.nudge, up=False)
            ),
            "collapse": lambda: document.visible.collapse(
                document.visible.collapsed ^ document.selection.ids
            ),
            "arrange": views.arrange,
            "next_tab": views.next_tab,
            "next_pane": views.next_pane,
            "maximise_pane": lambda: views.maximise_pane(
                self.commands["maximise_pane"].isChecked()
            ),
            "zoom_in": lambda: views.zoomed_view().zoom(ZOOM_STEP),
            "zoom_out": lambda: views.zoomed_view().zoom(1 / ZOOM_STEP),
            "fit": lambda: views.zoomed_view().fit(),
            "all_rows": lambda: views.gantt.show_all_rows(self.commands["all_rows"].isChecked()),
            "all_fields": lambda: document.fields.show_all(self.commands["all_fields"].isChecked()),
            "options": lambda: OptionsDialog(document, self).open(),
            "solve": self.search.start,
            "stop": self._stop,
            "ignore_resources": lambda: document.scheduler.show_levelled(
                not document.scheduler.levelled
            ),
            "bottlenecks": views.find_bottlenecks,
            "cost": views.show_cost,
            "risk": partial(views.show_report, views.risk),
            "check": partial(views.show_report, views.check),
            "pin": partial(schedule_commands.pin, document),
            "release": partial(schedule_commands.release, document),
            "keep_baseline": partial(schedule_commands.keep_baseline, document),
            "clear_baseline": partial(schedule_commands.clear_baseline, document),
            "keep_scenario": views.keep_scenario,
            "status_date": lambda: StatusDialog(document, self).open(),
            "manual": partial(help.show_manual, self),
            "shortcuts": partial(help.show_shortcuts, self, self.commands),
            "about": partial(help.show_about, self),
            "calendar": lambda: CalendarDialog(document, self).open(),
        }
        for name, action in self.commands.items():
            if name != "stop":
                action.triggered.connect(messages.finish_typing)
            action.triggered.connect(lambda _=False, slot=slots[name]: slot())

    def _connect_parts(self) -> None:
        document = self.document
        self.welcome.new_chosen.connect(self.files.new)
        self.welcome.open_chosen.connect(self.files.choose_and_open)
        self.welcome.file_chosen.connect(self.files.open)
        self.welcome.example_chosen.connect(self.files.open_example)
        self.files.done.connect(self.status.say)
        self.files.opening.connect(self.status.say_at_once)
        self.exports.done.connect(self.status.say)
        self.warmup.loaded.connect(document.scheduler.use_solver)
        self.warmup.failed.connect(self._report)
        document.changed.connect(self._warm_up_for_project)
        self.search.failed.connect(self._report)
        for study in self.views.studies:
            study.failed.connect(self._report)
            study.running_changed.connect(self._follow_document)
        for view in self.views.reports:
            view.print_wanted.connect(partial(self._print, view))
        self.views.both_panes_wanted.connect(self.commands["maximise_pane"].trigger)
        self.views.inspector.modes_wanted.connect(self.commands["modes"].trigger)
        document.opened.connect(self._show_project)
        history, search = document.history, self.search
        for signal in (
            document.changed,
            document.selection.changed,
            document.saved,
            history.indexChanged,
            history.cleanChanged,
            search.started,
            search.ended,
        ):
            signal.connect(self._follow_document)

    def set_appearance(self, name: str) -> None:
        """Applies one of `theme.APPEARANCES`, and remembers it for the next start."""
        QSettings().setValue("appearance", name)
        theme.apply_appearance(name)
        actions.color_icons(self.commands)

    def shut_down(self) -> None:
        """Ends every thread, and leaves a recovery copy of any unsaved work."""
        self.search.abandon()
        for study in self.views.studies:
            study.abandon()
        self.warmup.shut_down()
        self.files.autosave.save_now()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        QSettings().setValue("layout/window", self.saveGeometry())
        if self.views.isVisible():
            self.views.save_layout()
        self.document.mark_saved(self.document.source)
        self.shut_down()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        # Later, so that a question does not keep the program that was dragged from waiting.
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        QTimer.singleShot(0, self, partial(self.files.open, path))

    def _warm_up_for_project(self) -> None:
        self.warmup.want(self.document.scheduler.wanted_kernels)

    def _print(self, view: ReportView | None) -> None:
        """Previews a tab's own page, or else the sheet."""
        if view is None:
            self.exports.print(GANTT)
        elif report := view.report():
            self.exports.print_report(report)
        else:
            self.status.say("There is nothing to print yet.")

    def _stop(self) -> None:
        self.search.stop()
        for study in self.views.studies:
            study.stop()

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_files():
            self._recent.addAction(plain_menu_text(str(path)), partial(self.files.open, path))
        if self._recent.isEmpty():
            self._recent.addAction("No files yet").setEnabled(False)

    def _show_project(self) -> None:
        self._pages.setCurrentWidget(self.views)
        if not self.views.activities.hasFocus():
            self.views.focus_editor()
        self._follow_document()

    def _follow_document(self) -> None:
        """Updates the window's title, and which commands are enabled."""
        is_open = self._pages.currentWidget() is self.views
        solving = self.search.running or any(each.running for each in self.views.studies)
        actions.enable(self.commands, self.document, is_open=is_open, solving=solving)
        self.status.watch_compiling(solving)
        for menu in self._sheet_menus:
            menu.menuAction().setEnabled(is_open)
        if is_open:
            self.setWindowTitle(self.document.title.replace("[*]", "[*][*]") + "[*]")
            self.setWindowModified(self.document.modified)

    def _report(self, error: Exception) -> None:
        """Shows an error from a worker, and logs it unless it is a fault of the plan."""
        if isinstance(error, PlanError):
            messages.show_error(self, "No schedule", str(error))
            return
        details = "".join(traceback.format_exception(error))
        logging.getLogger(__name__).error(details)
        text = f"The solver failed: {error}\nYour project is unchanged."
        messages.show_error(self, "Solver error", text, details)
