"""The main window: it puts the parts together and docks the panels."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDockWidget,
    QMainWindow,
    QVBoxLayout,
    QWidget,
)

from workbench.common.i18n import _
from workbench.common.notices import Severity

from ..files.dialogs import Dialogs
from ..files.disk_watch import DiskWatch
from ..files.document import Document
from ..files.exports import Exports
from ..files.recovery import Recovery, RecoveryCopy
from ..files.study_files import StudyFiles, finish_typing
from ..importing.importer import Importer
from ..rates.commands import run_rate_command
from ..rates.store import LibraryStore
from ..rates.target import RateContext
from ..tasks.activity import Activity
from ..tasks.runner import Runner
from ..widgets import theme
from ..widgets.banner import Banner
from ..widgets.controls import stack
from .commands import Commands
from .help import show_help
from .language import apply_language, preferences_in
from .study_items import StudyItems
from .theme_choice import apply_theme
from .welcome import Welcome
from .what_if_bar import WhatIfBar
from .window_menus import add_help_menu, add_view_menu
from .workspace import Workspace

Area = Qt.DockWidgetArea
_STATUS_MS = 8000
# A window that replaces another has no other owner.
_open_windows: list["MainWindow"] = []
_USUAL_SIZE = QSize(1600, 900)


class MainWindow(QMainWindow):
    """`home` is the folder for the user's preferences and the copies of unsaved work."""

    def __init__(self, home: Path, document: Document | None = None) -> None:
        super().__init__()
        self.home, self.preferences = home, preferences_in(home)
        self.document, self.runner = document or Document(), Runner(self)
        self.document.setParent(self)
        self.recovery = Recovery(self, self.document, home / "recovery", self.runner.paint_priority)
        self.installEventFilter(self.runner.paint_priority)
        self.dialogs = Dialogs(self, self.preferences)
        self.files = StudyFiles(self, self.document, self.runner, self.dialogs, self.preferences)
        self.workspace = Workspace(self.document, self.runner, Welcome())
        self.items = StudyItems(self.workspace)
        self.banner, self.activity = Banner(), Activity(self.runner)
        self.importer = Importer(
            self, self.document, self.runner, self.files, self.dialogs, self.items.array_on_show
        )
        self.exports = Exports(self.document, self.runner, self.files, self.dialogs, self.banner)
        self.disk_watch = DiskWatch(self.document, self.files, self.runner)
        self._layout = self._preference("layout")
        self._are_panels_shown = self._has_left = False
        self._is_welcome = True
        self._arrange()
        self.what_if = WhatIfBar(self.workspace)
        self._add_menus()
        self.addToolBar(self.what_if)
        is_small = self.screen().availableSize().width() <= _USUAL_SIZE.width()
        if not self.restoreGeometry(self._preference("geometry")) and is_small:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._connect()
        self.commands.show_recent()
        self.document.changed.emit()

    def _arrange(self) -> None:
        self.setWindowIcon(theme.icon("application"))
        self.resize(self.screen().availableSize().boundedTo(_USUAL_SIZE))
        self.setAcceptDrops(True)
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        stack(layout, self.disk_watch, self.banner, self.workspace.header, self.workspace)
        self.setCentralWidget(centre)
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.docks: dict[QDockWidget, Area] = {}
        for name, title, panel, area in (
            ("study", _("Study"), self.workspace.navigator, Area.LeftDockWidgetArea),
            ("charts", _("Charts"), self.workspace.charts, Area.RightDockWidgetArea),
            ("results", _("Key results"), self.workspace.key_results, Area.BottomDockWidgetArea),
            (
                "problems",
                _("Problems and assumptions"),
                self.workspace.problems,
                Area.BottomDockWidgetArea,
            ),
        ):
            dock = QDockWidget(title, self)
            dock.setObjectName(name)
            dock.setWidget(panel)
            self.addDockWidget(area, dock)
            dock.hide()
            self.docks[dock] = area
            # Qt puts its own icons back whenever it places the dock.
            dock.topLevelChanged.connect(self._tint_dock_buttons)
            dock.visibilityChanged.connect(self._tint_dock_buttons)
        self.statusBar().addPermanentWidget(self.activity)
        self.statusBar().addPermanentWidget(self.workspace.verdict)
        # Or the bar would grow, and every panel move, each time that work starts.
        self.statusBar().setFixedHeight(self.statusBar().sizeHint().height())
        self.activity.hide()

    def _add_menus(self) -> None:
        self.commands = Commands(
            self, self.workspace, self.files, self.items, self.importer, self.exports, self.what_if
        )
        add_view_menu(
            self,
            self.docks,
            self.preferences,
            reset_layout=self.reset_layout,
            focus_next_panel=self.focus_next_panel,
            switch_language=self.switch_language,
            switch_theme=self.switch_theme,
        )
        add_help_menu(self, self.workspace, self.dialogs, self.home)

    def _tint_dock_buttons(self) -> None:
        """Qt's own icons are black, also on a dark window."""
        for dock in self.docks:
            for name in ("close", "float"):
                if control := dock.findChild(QAbstractButton, f"qt_dockwidget_{name}button"):
                    control.setIcon(theme.icon(name))

    def _connect(self) -> None:
        self.workspace.welcome.example_chosen.connect(self.files.open_example)
        self.workspace.welcome.file_chosen.connect(self.files.open)
        self.workspace.page_changed.connect(self._show_state)
        self.workspace.said.connect(self.say)
        self.workspace.warned.connect(self.banner.caution)
        self.document.changed.connect(self.banner.drop_caution)
        self.document.revisited.connect(self.banner.hide)
        self.workspace.import_wanted.connect(self.importer.into)
        self.workspace.picture_wanted.connect(self.exports.export_picture)
        self.document.replaced.connect(self.banner.hide)
        self.document.history.indexChanged.connect(self._show_state)
        self.document.history.cleanChanged.connect(self._show_state)
        library = LibraryStore(self.preferences)
        rates = RateContext(self, self.document, self.runner, self.dialogs, library, self.say)
        self.workspace.rates_wanted.connect(partial(run_rate_command, rates))
        self.importer.imported.connect(self.workspace.open_soon)
        self.importer.said.connect(self.say)
        self.exports.said.connect(self.say)
        self.files.said.connect(self.say)
        self.files.noted.connect(self.banner.say)
        self.files.converted.connect(self._tell_of_conversion)
        self.files.recent_changed.connect(self._show_recent)
        self.recovery.failed.connect(self._warn_of_no_copy)

    def begin(self, path: Path | None) -> None:
        """Open `path`, and bring back any work that was unsaved when the program last stopped."""
        abandoned = self.recovery.newest_abandoned_copy()
        if abandoned is not None and (path is None or path.absolute() == abandoned.origin):
            self._restore(abandoned)
            return
        offer = partial(self._offer_to_restore, abandoned)
        if path is None:
            offer()
        else:
            self.files.open(path, offer)

    def _tell_of_conversion(self, text: str) -> None:
        explain = partial(show_help, self.workspace, "earlier")
        self.banner.say(text, Severity.WARNING, _("What has changed"), explain)

    def _offer_to_restore(self, abandoned: RecoveryCopy | None) -> None:
        if abandoned is not None:
            text = _("The program was stopped with unsaved work in another study.")
            self.banner.say(
                text, Severity.WARNING, _("Restore it"), partial(self._restore, abandoned)
            )

    def _restore(self, abandoned: RecoveryCopy) -> None:
        if self.files.may_replace_study():
            self.recovery.restore(abandoned)
            self.banner.say(_("The program was stopped with unsaved work. It has been restored."))
            self.disk_watch.look()

    def switch_language(self, code: str) -> None:
        """A window in the new language takes over the study, with its undo history."""
        finish_typing()
        self.files.finish_saving()
        self.preferences.setValue("language", code)
        self._leave()
        apply_language(self.preferences)
        place, self._has_left = self.workspace.place, True
        for signal in (
            self.document.changed,
            self.document.replaced,
            self.document.revisited,
            self.document.cautioned,
        ):
            signal.disconnect()
        successor = MainWindow(self.home, self.document)
        successor.workspace.go_to(place or ())
        successor.show()
        _open_windows[:] = self, successor  # this one is still inside its menu's handler
        self.close()
        self.deleteLater()

    def switch_theme(self, name: str) -> None:
        self.preferences.setValue("theme", name)
        apply_theme(self.preferences)

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, _STATUS_MS)

    def _warn_of_no_copy(self, cause: str) -> None:
        self._warn(_("No recovery copy can be kept, so save often. {cause}").format(cause=cause))

    def _warn(self, text: str) -> None:
        self.banner.say(text, Severity.WARNING)

    def _show_recent(self) -> None:
        self.commands.show_recent()
        self._show_state()

    def _show_state(self) -> None:
        self.setWindowTitle(_("{study}[*] — APAA Workbench").format(study=self.files.name))
        self.setWindowModified(self.document.is_modified)
        self.commands.update()
        self._show_panels()

    def _show_panels(self) -> None:
        """The welcome page has none beside it, and a wide page only the navigator."""
        editor, (navigator, *others) = self.workspace.editor, self.docks
        width = 0 if navigator.isHidden() else navigator.width()
        if editor is not None and not editor.is_wide:
            if not self._are_panels_shown:
                self._are_panels_shown = True
                if not self.restoreState(self._layout):
                    self.reset_layout()
                elif width:
                    self.resizeDocks([navigator], [width], Qt.Orientation.Horizontal)
        elif self._are_panels_shown or self._is_welcome != (editor is None):
            if self._are_panels_shown:
                self._layout, self._are_panels_shown = self.saveState(), False
            elif editor is not None:
                self.restoreState(self._layout)
            for dock in others:
                dock.hide()
            navigator.setVisible(editor is not None)
        self._is_welcome = editor is None

    def reset_layout(self) -> None:
        self._layout = QByteArray()
        if not self._are_panels_shown:
            return
        for dock, area in self.docks.items():
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
        # Qt takes dock sizes only once it has laid the docks out.
        QTimer.singleShot(0, self, self._size_docks)

    def _size_docks(self) -> None:
        study, charts, results, problems = self.docks
        for docks in ([results, problems], [study, charts]):
            widths = [dock.widget().sizeHint().width() for dock in docks]
            self.resizeDocks(docks, widths, Qt.Orientation.Horizontal)

    def focus_next_panel(self) -> None:
        panels = [self.workspace.currentWidget(), *(dock.widget() for dock in self.docks)]
        panels = [panel for panel in panels if panel.isVisible()]
        focused = QApplication.focusWidget()
        at = next(
            (at for at, panel in enumerate(panels) if focused and panel.isAncestorOf(focused)), -1
        )
        panels[(at + 1) % len(panels)].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _preference(self, key: str) -> QByteArray:
        value = self.preferences.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            # Always a copy: after a move, Excel would clear the cells that were dragged.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.importer.take(event.mimeData())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "commands"):
            for each in self.findChildren(QObject):
                if name := each.property("icon_name"):
                    each.setProperty("icon", theme.icon(name))
            # A widget with a style sheet keeps the palette that it was styled under.
            for widget in self.findChildren(QWidget):
                if style := widget.styleSheet():
                    widget.setStyleSheet("")
                    widget.setStyleSheet(style)
            self._tint_dock_buttons()
            self.workspace.navigator.retint()
            self.workspace.show_results()
        is_back = event.type() == QEvent.Type.ActivationChange and self.isActiveWindow()
        if is_back and not self._has_left:
            self.disk_watch.look()
        super().changeEvent(event)

    def _leave(self) -> None:
        self.preferences.setValue("geometry", self.saveGeometry())
        self.preferences.setValue(
            "layout", self.saveState() if self._are_panels_shown else self._layout
        )
        self.preferences.sync()
        self.runner.shut_down()
        self.recovery.close()
        # The history outlives this window, or announces its own clearing as they are destroyed.
        for signal in (self.document.history.indexChanged, self.document.history.cleanChanged):
            signal.disconnect(self._show_state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._has_left:
            if not self.files.may_replace_study():
                event.ignore()
                return
            self._leave()
            self._has_left = True
        event.accept()
