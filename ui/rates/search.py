"""The library's entries, to search and to put into the selected rows."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QTreeWidgetItem

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.importing.library.library_file import Library
from workbench.parts.classes import PART_CLASSES
from workbench.parts.library import filled, is_found, search_key
from workbench.parts.part import NUMBERS, Part

from ..tasks.runner import Task
from ..widgets.controls import paragraph, tooltip
from .lists import ProblemList, flat_list
from .target import RateDialog, Target, rate_text

_MOST_SHOWN = 500
_WATCH_MILLISECONDS = 2000


def _class_label(entry: Part) -> str:
    return _(PART_CLASSES[entry.part_class]) if entry.part_class else ""


class LibrarySearch(RateDialog):
    def __init__(
        self, target: Target, path: Path | None, library: Library, read: Callable[[], Library]
    ) -> None:
        super().__init__(target, _("Rate from the library"), _("Put into the row"))
        self._path, self._read = path, read
        self._library: Library | None = None
        self._task: Task | None = None
        self._keys: list[tuple[str, Part]] = []
        self._shown: list[Part] = []
        self.query = QLineEdit(placeholderText=_("Name, class or source"), clearButtonEnabled=True)
        self.entries = flat_list(
            {_("Part"): 260, _("Class"): 160, NUMBERS["rate"].heading: 0, _("Source"): 0}
        )
        self.state, self.problems = paragraph(), ProblemList(library)
        selection = paragraph(target.selection_text)
        self.arrange(self.query, self.entries, self.state, self.problems, selection)
        self.resize(860, 520)
        self.query.textChanged.connect(self._list)
        self.entries.itemSelectionChanged.connect(self._enable)
        self.entries.itemDoubleClicked.connect(lambda: self.proceed.click())
        self.watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        self.watch.timeout.connect(self._look)
        self.finished.connect(self._stop)
        self.watch.start()
        self._show(library)

    def _look(self) -> None:
        if self._task is None:
            title, runner = _("Reading the library"), self.target.context.runner
            self._task = runner.run(title, self._read, self._show, self._fail, is_long=False)

    def _stop(self) -> None:
        self.watch.stop()
        if self._task is not None:
            self._task.cancelled = True

    def _fail(self, error: Exception) -> None:
        self._task = self._library = None
        self.state.setText(_("{cause} The list shows what was read before.").format(cause=error))
        if not isinstance(error, InputError):
            raise error

    def _show(self, library: Library) -> None:
        self._task = None
        if library is not self._library:
            self._library = library
            self._keys = [(search_key(one, _class_label(one)), one) for one in library.entries]
            self.problems.show_library(library)
            self._list()

    def _list(self) -> None:
        query = self.query.text()
        found = [entry for key, entry in self._keys if is_found(query, key)]
        self._shown = found[:_MOST_SHOWN]
        self.entries.clear()
        for entry in self._shown:
            item = QTreeWidgetItem(
                [entry.name, _class_label(entry), rate_text(entry), entry.source]
            )
            item.setToolTip(3, tooltip(entry.source))
            self.entries.addTopLevelItem(item)
            if query and len(found) == 1:
                self.entries.setCurrentItem(item)
        text = _("{file}. Entries: {all}. Found: {found}. Shown: {shown}.")
        counts = {"all": len(self._keys), "found": len(found), "shown": len(self._shown)}
        self.state.setText(text.format(file=self._path or _("Starter library"), **counts))
        self._enable()

    def _enable(self) -> None:
        self.proceed.setEnabled(bool(self.entries.selectedItems() and self.target.selected))

    def changed_rows(self) -> dict[int, Part]:
        entry = self._shown[self.entries.indexOfTopLevelItem(self.entries.selectedItems()[0])]
        return {row: filled(self.target.parts[row], entry, True) for row in self.target.selected}
