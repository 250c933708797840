"""The table of the prediction's review: a heading for each kind, and its rows under it."""

from collections.abc import Collection

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, QTimer
from PySide6.QtWidgets import QHeaderView, QTableView

from workbench.common.i18n import N_, _
from workbench.common.measures import PER_MILLION_HOURS, PERCENT
from workbench.common.notices import Severity
from workbench.common.numerals import format_number
from workbench.parts.library import remembered_name
from workbench.parts.part import CERTAINTIES
from workbench.parts.proposals import Basis, Group, Line, Tally

from ..widgets import theme
from ..widgets.cells import LEFT, RIGHT, CellDelegate, CellModel, Index, Look, Role, wrapped_height
from ..widgets.controls import tooltip
from .kind_picker import kind_label

_TOP = QModelIndex()
PART, DESIGNATORS, QUANTITY, SURE, WHY, RATE, SHARE = range(7)
_BASES = {
    Basis.TYPED: N_("own rate"),
    Basis.LIBRARY: N_("library"),
    Basis.REMEMBERED: N_("remembered"),
    Basis.CHOSEN: N_("your choice"),
    Basis.UNKNOWN: N_("not recognised"),
}
_GROUPS = {
    Basis.TYPED: N_("With a rate of their own, which is kept"),
    Basis.LIBRARY: N_("With a rate from your library"),
    Basis.UNKNOWN: N_("Not recognised"),
}
_REASONS = {
    Basis.REMEMBERED: N_("Your library has this part's kind."),
    Basis.UNKNOWN: N_("Choose its kind, or the rate stays missing."),
}
_MOST_DESIGNATORS = 30
_ROWS_MEASURED = 60


class PredictionModel(CellModel):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Group | Line] = []
        self._total = 0.0
        self.titles = [
            *(_("Kind and part"), _("Designators"), _("Qty"), _("How sure"), _("Why")),
            *(f"{_('λ of one')}\n{PER_MILLION_HOURS.label}", f"{_('Share')}\n%"),
        ]

    def show_tally(self, tally: Tally) -> None:
        self.beginResetModel()
        self._total = tally.total
        self.entries = []
        for group in tally.groups:
            self.entries.append(group)
            self.entries += group.lines
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> str | None:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.titles[section]
        entry = self.entries[section]
        return str(entry.proposal.row + 1) if isinstance(entry, Line) else ""

    def _share(self, total: float | None) -> str:
        if not total:
            return ""
        share = total / self._total
        if share < 1e-4:
            return f"< {format_number(1e-4, PERCENT, digits=1)}"
        return format_number(share, PERCENT, digits=3 if share >= 0.1 else 2)

    def look(self, row: int, column: int, /) -> Look:
        entry = self.entries[row]
        alignment = RIGHT if column in (QUANTITY, RATE, SHARE) else LEFT
        if isinstance(entry, Group):
            title = _(_GROUPS[entry.basis]) if entry.basis else kind_label(entry.kind)
            text = {PART: title, SHARE: self._share(entry.total)}.get(column, "")
            return Look(text, alignment, None, theme.text_colour(0.1), theme.font(bold=True))
        paper, proposal = None, entry.proposal
        is_guess = proposal.basis is Basis.RECOGNISED and proposal.part.certainty == "guess"
        if column == RATE and entry.total is None:
            paper = theme.faded(theme.severity_colour(Severity.ERROR), 0.3)
        elif (column == WHY and entry.problem) or (column == SURE and is_guess):
            paper = theme.faded(theme.severity_colour(Severity.WARNING), 0.3)
        return Look(self._text(entry, column), alignment, None, paper)

    def _text(self, line: Line, column: int) -> str:
        _row, part, basis, reason = line.proposal
        if column == PART:
            extra = (part.value, part.part_number or part.description)
            return ", ".join([part.name, *(each for each in extra if each not in part.name)])
        if column == DESIGNATORS:
            text = part.designators
            return (
                text
                if len(text) <= _MOST_DESIGNATORS
                else f"{text[:_MOST_DESIGNATORS].rsplit(' ', 1)[0]} …"
            )
        if column == QUANTITY:
            return "" if part.quantity is None else str(part.quantity)
        if column == SURE:
            words = _BASES.get(basis) or CERTAINTIES.get(part.certainty or "")
            return _(words) if words else ""
        if column == WHY:
            problem = line.problem.text if line.problem and basis is not Basis.UNKNOWN else ""
            return (
                f"{reason or (_(_REASONS[basis]) if basis in _REASONS else '')} {problem}".strip()
            )
        if column == SHARE:
            return self._share(line.total)
        if line.rate is None:
            return "" if part.quantity == 0 else _("missing")
        return format_number(line.rate, PER_MILLION_HOURS, digits=3)

    def tip(self, row: int, column: int, /) -> str:
        entry = self.entries[row]
        if isinstance(entry, Group):
            return ""
        part = entry.proposal.part
        texts = {PART: f"{remembered_name(part)}\n{part.package}", DESIGNATORS: part.designators}
        return tooltip(texts.get(column, "").strip())


class PredictionTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.sheet = PredictionModel()
        self.sheet.setParent(self)
        self.setModel(self.sheet)
        self.setItemDelegate(CellDelegate(self))
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(_("Predict the failure rates"))
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 7)
        for each in (header, self.verticalHeader()):
            each.setHighlightSections(False)
        # With a selection model, the header asks about every selected row whenever it is painted.
        header.setSectionsClickable(False)
        header.setSelectionModel(QItemSelectionModel(self.sheet, header))
        words = {
            DESIGNATORS: ["0" * 20],
            QUANTITY: ["0" * 5],
            SURE: [_(each) for each in (*_BASES.values(), *CERTAINTIES.values())],
            RATE: ["0" * 9, _("missing")],
            SHARE: ["0" * 7],
        }
        for at, title in enumerate(self.sheet.titles):
            if at in words:
                widths = map(metrics.horizontalAdvance, (*words[at], *title.split("\n")))
                self.setColumnWidth(at, max(widths) + 14)
            else:
                header.setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)
        # The stretched columns have their widths only after the signal.
        self._wrapping = QTimer(self, singleShot=True, interval=0)
        self._wrapping.timeout.connect(self._wrap_rows)
        for signal in (self.verticalScrollBar().valueChanged, header.sectionResized):
            signal.connect(lambda: self._wrapping.start())

    def selected_lines(self) -> list[Line]:
        """A selected heading stands for all the rows under it."""
        lines = {}
        selection = self.selectionModel().selection()
        for span in map(selection.at, range(selection.count())):
            for entry in self.sheet.entries[span.top() : span.bottom() + 1]:
                for line in entry.lines if isinstance(entry, Group) else (entry,):
                    lines[line.proposal.row] = line
        return list(lines.values())

    def show_tally(self, tally: Tally, selected: Collection[int]) -> None:
        """The view stays where it is, so that the next doubtful row comes into sight."""
        position = self.verticalScrollBar().value()
        self.clearSpans()
        self.sheet.show_tally(tally)
        runs: list[list[int]] = []
        for at, entry in enumerate(self.sheet.entries):
            if isinstance(entry, Group):
                self.setSpan(at, PART, 1, SHARE)
            elif entry.proposal.row in selected:
                if runs and runs[-1][1] == at - 1:
                    runs[-1][1] = at
                else:
                    runs.append([at, at])
        selection, flag = QItemSelection(), QItemSelectionModel.SelectionFlag
        for first, last in runs:
            selection.select(self.sheet.index(first, PART), self.sheet.index(last, SHARE))
        if runs:
            self.selectionModel().setCurrentIndex(self.sheet.index(runs[0][0], PART), flag.NoUpdate)
        self.selectionModel().select(selection, flag.ClearAndSelect)
        self.updateGeometries()
        self.verticalScrollBar().setValue(position)
        self._wrap_rows()

    def _wrap_rows(self) -> None:
        """Only the rows from the top of the view on are measured, of thousands."""
        metrics, first = self.fontMetrics(), max(self.rowAt(0), 0)
        for row, entry in enumerate(self.sheet.entries[first : first + _ROWS_MEASURED], first):
            heights = [
                wrapped_height(self.sheet.look(row, at).text, metrics, self.columnWidth(at) - 1)
                for at in ((PART, DESIGNATORS, WHY) if isinstance(entry, Line) else ())
            ]
            self.setRowHeight(row, max(metrics.height() + 4, *heights, 0) + 3)
