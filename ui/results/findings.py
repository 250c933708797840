"""The statements, offers and tables of a page's sections, one under another."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QPushButton, QVBoxLayout, QWidget

from workbench.analyses.core.job import Pace
from workbench.analyses.core.narration import without
from workbench.analyses.core.section import Offer, Role, Section
from workbench.common.i18n import _
from workbench.common.notices import Severity

from ..forms.fold import Fold
from ..tasks.runner import Result
from ..widgets.controls import (
    button,
    finding_label,
    heading,
    paragraph,
    row,
    say,
    stack,
    tint_finding,
)
from .table_view import TableView


def _lines(section: Section) -> tuple[list[str], list[str], list[str]]:
    """The line that stands out, if there is one, the other findings, and what is folded away."""
    if not (section.values or section.statements or section.charts):
        errors = [each.text for each in section.notices if each.severity is Severity.ERROR]
        return errors[:1], errors[1:3], []
    headline = section.headline
    rest = [s for s in section.statements_in(Role.FINDING, Role.INVITATION) if s is not headline]
    folded = section.statements_in(Role.ASSUMPTION) + section.statements_in(Role.EXPLANATION)
    return [headline] if headline else [], [*rest], [*folded]


def _status(result: Result) -> str:
    """Why there are no current figures, if there are none."""
    title = result.wanted.title
    if result.is_stale and result.task is None:
        if result.wanted.pace is not Pace.ON_REQUEST:
            return _("{title}: cancelled. It starts again with the next edit.").format(title=title)
        if result.section is None:
            return _("Press Run to simulate.")
        return _("These figures are unfinished or out of date. Press Run.")
    return _("{title}: calculating…").format(title=title) if result.section is None else ""


class SectionView(QWidget):
    """Made anew only when the section has other tables or offers, so that scrolling survives."""

    offer_taken = Signal(object)

    def __init__(self, tables: Sequence[str], offers: int, hidden: Collection[str]) -> None:
        super().__init__()
        self._hidden = hidden
        self.structure = (tables, offers)
        self._section = Section()
        self._result: Result | None = None
        self.folded: list[str] = []
        self.words, self.details = finding_label(), paragraph()
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons: list[QPushButton] = [
            button("", partial(self._take, at)) for at in range(offers)
        ]
        self.tables = {key: TableView() for key in tables}
        self._titles: dict[str, QLabel] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        stack(layout, self.words, self.details, *(row(each, None) for each in self.buttons))
        for key, view in self.tables.items():
            title = self._titles[key] = heading("")
            stack(layout, title, view)
            view.offer_taken.connect(self._pass_on)

    def show_result(self, result: Result, is_named: bool, said: set[str]) -> None:
        """`said` gathers the page's sentences: several sections may meet one fault or caveat."""
        section = self._section = result.section or Section()
        self._result = result
        lead, rest, self.folded = _lines(section)
        if (first := lead or rest) and is_named:
            first[0] = f"{result.wanted.title}. {first[0]}"
        if status := _status(result):
            lead, rest, self.folded = [status], [], []
        for label, own in ((self.words, lead), (self.details, rest)):
            # A named section's sentences are about its own subject, however alike it reads.
            shown = [line for line in own if is_named or line not in said]
            said.update(own)
            say(label, "\n".join(shown))
            label.setVisible(bool(shown))
            label.setEnabled(not result.is_stale or result.task is None or result.section is None)
        is_bad = section.is_urgent or any(
            value.requirement and not value.is_confirmed for value in section.values
        )
        tint_finding(self.words, is_bad)
        for each, offer in zip(self.buttons, section.offers, strict=True):
            each.setText(offer.label.replace("&", "&&"))
            each.setEnabled(not result.is_stale)
        for table in section.tables:
            if table.key in self.tables:
                self._titles[table.key].setText(table.title)
                columns = [c.key for c in table.columns if f"{table.key}.{c.key}" in self._hidden]
                kept = without(table, columns) if columns else table
                self.tables[table.key].show_table(kept, result.is_stale)
        self.setVisible(bool(lead or rest or self.buttons or self.tables))

    def _take(self, at: int) -> None:
        self._pass_on(self._section.offers[at])

    def _pass_on(self, offer: Offer) -> None:
        # For a moment after an edit, what is on show is out of date and not yet dimmed.
        result = self._result
        if result is not None and not result.is_stale and result.section is self._section:
            self.offer_taken.emit(offer)


class Findings(QWidget):
    """`hidden_tables` are those that only repeat the page's own inputs, or such a
    "table.column".
    """

    offer_taken = Signal(object)

    def __init__(self, hidden_tables: Collection[str]) -> None:
        super().__init__()
        self._hidden = hidden_tables
        self.views: dict[str, SectionView] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 4, 0, 0)
        self._layout.setSpacing(10)
        self.assumptions = paragraph()
        self.assumptions.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.fold = Fold(_("Assumptions and method"), self.assumptions, is_open=False)
        self.fold.hide()
        self._layout.addWidget(self.fold)

    def show_results(self, results: Sequence[Result]) -> None:
        before, self.views = self.views, {}
        said: set[str] = set()
        for at, result in enumerate(results):
            section = result.section or Section()
            tables = [table.key for table in section.tables if table.key not in self._hidden]
            key = result.wanted.key
            if key in before and before[key].structure == (tables, len(section.offers)):
                view = before.pop(key)
            else:
                view = SectionView(tables, len(section.offers), self._hidden)
                view.offer_taken.connect(self.offer_taken)
                self._layout.insertWidget(at, view)
            self.views[key] = view
            # Sections of one kind, such as the fits of several modules, need telling apart.
            kinds = [each.wanted.compute for each in results]
            view.show_result(result, kinds.count(result.wanted.compute) > 1, said)
        folded = dict.fromkeys(line for view in self.views.values() for line in view.folded)
        say(self.assumptions, "\n".join(folded))
        self.fold.setVisible(bool(folded))
        for view in before.values():
            self._layout.removeWidget(view)
            view.hide()
            view.deleteLater()
