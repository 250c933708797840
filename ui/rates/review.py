"""What the library offers for a module's rows, to be ticked before anything is applied."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCheckBox, QTreeWidgetItem

from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.notices import Severity
from workbench.importing.library.library_file import Library
from workbench.parts.library import (
    Match,
    MatchKind,
    filled,
    is_own_part,
    lacks_rate,
    would_replace_rate,
)
from workbench.parts.part import Part

from ..widgets import theme
from ..widgets.controls import button, finding_label, row, tooltip
from .lists import ProblemList, flat_list
from .target import RateDialog, Target, rate_text

Tick = Qt.CheckState
_MOST_NAMED = 5


class Review(RateDialog):
    def __init__(self, target: Target, library: Library, found: Sequence[Match]) -> None:
        super().__init__(target, _("Match names with the library"), _("Apply the ticked"))
        self.summary = finding_label()
        self.overwrite = QCheckBox(_("Replace the figures that are already entered"))
        self.tick_partial = button(_("Tick the partial matches"), self._tick_partial)
        unit = PER_MILLION_HOURS.heading
        self.list = flat_list(
            {_("Row"): 65, _("Part"): 250, _("Match"): 170, _("Library entry"): 150}
            | {unit(_("Entered")): 0, unit(_("Library")): 0, _("Source"): 0}
        )
        # A locked line must still be readable, to compare its two rates.
        palette = self.list.palette()
        palette.setColor(
            QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text, theme.text_colour(0.6)
        )
        self.list.setPalette(palette)
        self.lines = [(match, self._line(match)) for match in found]
        self.list.addTopLevelItems([item for _match, item in self.lines])
        choices = row(self.overwrite, None, self.tick_partial)
        self.arrange(self.summary, self.list, choices, ProblemList(library))
        self.resize(1080, 540)
        self.overwrite.toggled.connect(self._allow_overwriting)
        self.list.itemChanged.connect(self._keep_one_per_row)
        self._allow_overwriting(False)

    def _line(self, match: Match) -> QTreeWidgetItem:
        part, entry = self.target.parts[match.row], match.entry
        fit = _("Conflict: choose one") if match.fit is MatchKind.CONFLICT else _(match.fit.value)
        if differs := would_replace_rate(part, entry):
            fit = _("{match}, rate differs").format(match=_(match.fit.value))
        texts = [str(match.row + 1), part.name, fit, entry.name, rate_text(part), rate_text(entry)]
        item = QTreeWidgetItem([*texts, entry.source])
        for at in (1, 3, 6):
            item.setToolTip(at, tooltip(item.text(at)))
        if differs or match.fit is MatchKind.CONFLICT:
            item.setIcon(2, theme.severity_icon(Severity.WARNING))
        item.setCheckState(0, Tick.Checked if match.fit is MatchKind.EXACT else Tick.Unchecked)
        return item

    def _allow_overwriting(self, is_on: bool) -> None:
        with QSignalBlocker(self.list):
            for match, item in self.lines:
                if would_replace_rate(self.target.parts[match.row], match.entry):
                    item.setDisabled(not is_on)
                    is_ticked = is_on and match.fit is MatchKind.EXACT
                    item.setCheckState(0, Tick.Checked if is_ticked else Tick.Unchecked)
        self._count()

    def _tick_partial(self) -> None:
        with QSignalBlocker(self.list):
            for match, item in self.lines:
                if match.fit is MatchKind.PARTIAL and not item.isDisabled():
                    item.setCheckState(0, Tick.Checked)
        self._count()

    def _keep_one_per_row(self, changed: QTreeWidgetItem) -> None:
        if changed.checkState(0) is Tick.Checked:
            at = self.lines[self.list.indexOfTopLevelItem(changed)][0].row
            with QSignalBlocker(self.list):
                for match, item in self.lines:
                    if match.row == at and item is not changed:
                        item.setCheckState(0, Tick.Unchecked)
        self._count()

    def _ticked(self) -> dict[int, Part]:
        return {
            one.row: one.entry for one, item in self.lines if item.checkState(0) is Tick.Checked
        }

    def _count(self) -> None:
        ticked, fits = self._ticked(), {match.row: match.fit for match, _item in self.lines}
        own = {at: part for at, part in enumerate(self.target.parts) if is_own_part(part)}
        counts = {fit.name.lower(): list(fits.values()).count(fit) for fit in MatchKind}
        left = sum(lacks_rate(part) and at not in ticked for at, part in own.items())
        text = _(
            "Exact: {exact}. Partial: {partial}. Conflicts: {conflict}. Not found: {none}. "
            "Ticked: {ticked}. Rows that will still have no rate: {left}."
        )
        unknown = [part.name or str(at + 1) for at, part in own.items() if at not in fits]
        lines = [text.format(none=len(unknown), ticked=len(ticked), left=left, **counts)]
        if unknown:
            names = "; ".join(unknown[:_MOST_NAMED] + ["…"] * (len(unknown) > _MOST_NAMED))
            lines.append(_("Not in the library: {names}").format(names=names))
        self.summary.setText("\n".join(lines))
        self.tick_partial.setEnabled(counts["partial"] > 0)
        self.proceed.setEnabled(bool(ticked))

    def changed_rows(self) -> dict[int, Part]:
        parts, overwrite = self.target.parts, self.overwrite.isChecked()
        return {at: filled(parts[at], entry, overwrite) for at, entry in self._ticked().items()}
