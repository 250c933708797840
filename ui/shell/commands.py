"""The commands on a study, with their menus, toolbar and shortcuts."""

from functools import partial
from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolButton

from workbench.common.i18n import _
from workbench.study.storage.examples import EXAMPLES

from ..files.exports import Exports
from ..files.study_files import StudyFiles
from ..importing.importer import Importer
from ..pages.study_pages import DATA_KINDS
from ..widgets.controls import action
from .study_items import StudyItems
from .what_if_bar import WhatIfBar
from .workspace import Workspace

Keys = QKeySequence.StandardKey


class Commands:
    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        files: StudyFiles,
        items: StudyItems,
        importer: Importer,
        exports: Exports,
        what_if: WhatIfBar,
    ) -> None:
        self._window, self._workspace, self._document = window, workspace, workspace.document
        self._files, self._items = files, items
        history = self._document.history
        new = partial(action, window)
        self.new = new(_("&New"), files.new, Keys.New, "new")
        self.new_radar = new(_("New ra&dar…"), items.ask_for_radar, "Ctrl+Shift+N", "station")
        self.open = new(_("&Open…"), files.open, Keys.Open, "open")
        self.save = new(_("&Save"), files.save, Keys.Save, "save")
        self.save_as = new(_("Save &as…"), files.save_as, "Ctrl+Shift+S")
        self.open_previous = new(_("Open the previous &version"), files.open_previous)
        self.import_parts = new(
            _("&Import a parts list…"),
            partial(importer.from_file, "units"),
            "Ctrl+I",
            "import",
        )
        self.export = new(
            _("&Export to Excel…"),
            partial(exports.export_report, ".xlsx"),
            "Ctrl+E",
            "export",
        )
        self.paste = new(_("Import from the &clipboard"), importer.from_clipboard, "Ctrl+Shift+V")
        self.template = new(_("Save a blank parts &template…"), exports.export_template)
        self.note = new(_("&Design note"), partial(workspace.enter, ("note",)), icon="note-file")
        self.by_name = {
            "export_modes": new(_("Edit in Excel…"), exports.export_modes),
            "confirm_assumed": new(_("Confirm the assumed figures"), items.confirm_assumed),
            "docx": new(
                _("Write the note for &Word…"),
                partial(exports.export_report, ".docx"),
                "Ctrl+Shift+W",
            ),
            "pdf": new(
                _("Write the note as &PDF…"),
                partial(exports.export_report, ".pdf"),
                "Ctrl+P",
            ),
            "add_scenario": new(_("New scenario"), what_if.add_scenario),
            "choose_template": new(_("Choose a template"), exports.choose_template),
        }
        for ending in (".pdf", ".docx"):
            write = partial(self._write_order_list, exports, ending)
            self.by_name[f"order_list{ending}"] = new(_("Save the order list"), write)
        self._of_a_study = list(self.by_name.values())
        self.by_name["paste"] = self.paste  # it works with no study too
        workspace.command_wanted.connect(lambda name: self.by_name[name].trigger())
        self.undo = new(_("&Undo"), history.undo, Keys.Undo, "undo")
        self.redo = new(_("&Redo"), history.redo, icon="redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.add_module = new(_("New &module"), items.add_module, "Ctrl+M", "module")
        self.add_unit = new(_("New unit with a typed &law"), items.add_typed_unit, "Ctrl+L", "law")
        self.add_array = new(_("New &array"), items.add_array, "Ctrl+R", "array")
        self.add_station = new(_("New &station"), items.add_station, icon="station")
        self.add_facility = new(_("New &facility"), items.add_facility, icon="facility")
        self.duplicate = new(_("D&uplicate the item"), items.duplicate)
        self.delete = new(_("&Delete the item"), items.delete, "Del", "remove")
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        # The pages of empty steps offer these.
        for name in (
            "new_radar",
            "import_parts",
            "add_module",
            "add_unit",
            "add_array",
            "add_station",
        ):
            self.by_name[name] = getattr(self, name)
        self._adders = [
            self.add_module,
            self.add_unit,
            self.add_array,
            self.add_station,
            self.add_facility,
        ]
        self._adders.append(new(_("New sweep"), items.add_sweep, icon="law"))
        self.import_data = {}
        for collection, kind in DATA_KINDS.items():
            add, load = (
                partial(items.add_data, collection),
                partial(importer.from_file, collection),
            )
            self._adders.append(new(_(kind.new_command), add, icon=collection))
            self.import_data[collection] = new(_(kind.import_command), load)
        self._add_menus()
        self._add_toolbar()
        workspace.navigator.addActions([*self._adders, self.duplicate, self.delete])
        welcome = workspace.welcome
        welcome.offer(self.new_radar, _("Answer a few questions, and get a station to edit."))
        welcome.offer(
            self.import_parts, _("From a workbook, a CSV file or a CAD export. Or drop it here.")
        )
        welcome.offer(self.add_module, _("Type a parts list, or paste it from Excel."))
        welcome.offer(self.add_unit, _("When you know the MTTF or the failure rate."))
        welcome.offer(self.open, _("A study that you have saved."))

    def _write_order_list(self, exports: Exports, ending: str) -> None:
        """Of the system whose Spares page is on show."""
        if (place := self._workspace.place) and place[2:] == ("spares",):
            exports.export_order_list(str(place[1]), ending)

    def update(self) -> None:
        history = self._document.history
        for command, is_possible, text, step in (
            (self.undo, history.canUndo(), _("Undo: {step}"), history.undoText()),
            (self.redo, history.canRedo(), _("Redo: {step}"), history.redoText()),
        ):
            command.setEnabled(is_possible)
            command.setToolTip(text.format(step=step) if is_possible else "")
        self.open_previous.setEnabled(self._document.path is not None)
        for command in (self.duplicate, self.delete):
            command.setEnabled(self._items.current is not None)
        for command in (self.export, self.note, *self._of_a_study):
            command.setEnabled(self._workspace.place is not None)

    def _add_menus(self) -> None:
        window, bar = self._window, self._window.menuBar()
        file = bar.addMenu(_("&File"))
        file.addActions([self.new, self.new_radar, self.open])
        self.recent = file.addMenu(_("Open &recent"))
        file.addAction(self.open_previous)
        examples = file.addMenu(_("Open an e&xample"))
        for name, example in EXAMPLES.items():
            examples.addAction(
                action(examples, _(example.title), partial(self._files.open_example, name))
            )
        _fill(
            file,
            self.save,
            self.save_as,
            None,
            self.import_parts,
            *self.import_data.values(),
            self.paste,
            self.template,
            None,
            self.export,
            self.by_name["docx"],
            self.by_name["pdf"],
            None,
        )
        file.addAction(action(window, _("&Quit"), window.close, "Ctrl+Q"))
        _fill(bar.addMenu(_("&Edit")), self.undo, self.redo)
        _fill(bar.addMenu(_("&Study")), *self._adders, None, self.duplicate, self.delete)

    def show_recent(self) -> None:
        files = self._files
        for old in self.recent.actions():
            self.recent.removeAction(old)
            old.deleteLater()  # one of them may be what is running now
        for path in files.recent:
            self.recent.addAction(
                action(self.recent, str(path).replace("&", "&&"), partial(files.open, path))
            )
        self.recent.setEnabled(bool(files.recent))
        self._workspace.welcome.show_recent(files.recent)

    def _add_toolbar(self) -> None:
        bar = self._window.addToolBar(_("Toolbar"))
        bar.setObjectName("toolbar")
        bar.setMovable(False)
        bar.setIconSize(QSize(18, 18))
        bar.addActions([self.new, self.open, self.save, self.undo, self.redo])
        self.import_parts.setIconText(_("Import"))
        self.export.setIconText(_("Workbook"))
        self.note.setIconText(_("Note"))
        add = action(self._window, _("Add"), lambda: None, icon="add")
        add.setMenu(QMenu(self._window))
        cast(QMenu, add.menu()).addActions([self.new_radar, *self._adders])
        for group in ([self.import_parts, add], [self.export, self.note]):
            bar.addSeparator()
            bar.addActions(group)
            for command in group:
                tool = bar.widgetForAction(command)
                assert isinstance(tool, QToolButton)
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                tool.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)


def _fill(menu: QMenu, *commands: QAction | None) -> None:
    for command in commands:
        if command is None:
            menu.addSeparator()
        else:
            menu.addAction(command)
