"""The first page: the verdict, its causes, what would meet it, and what is still missing."""

import html
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Cause, Offer, Section
from workbench.analyses.in_service import is_top_level
from workbench.analyses.requirements import ALLOCATION, PAGE
from workbench.analyses.summary import Summary, items_falling_short, main_results, summary_of
from workbench.analyses.topology import DRIVERS
from workbench.analyses.verdict import Check, Verdict
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.places import value_at
from workbench.exporting.presentation import value_text, verdict_text
from workbench.exporting.verdict_table import calculated
from workbench.study.editing.assumed import assumed_places
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.inputs import input_name, input_text
from workbench.study.schema.study import Study

from ..results.current_verdict import (
    check_colour,
    current_verdict,
    is_cancelled,
    verdict_words,
    words_while_due,
)
from ..widgets import theme
from ..widgets.controls import button, heading, paragraph, row, stack
from ..widgets.linked_text import LinkedText, coloured
from .design.requirements_editor import REQUIREMENTS, input_of
from .editor import Editor

_MOST_REMEDIES, _MOST_CAUSES, _MOST_GAPS, _MOST_DOUBTS = 4, 5, 12, 4
_NO_WRAP = "white-space: nowrap"
_LINE = '<p style="margin-top: 0; margin-bottom: 5px">{}</p>'


class SummaryPage(Editor):
    is_wide = True
    summary: Summary | None = None
    _found_for: Study | None = None

    def build(self) -> None:
        self.headline = heading("", 1.5)
        self.table, self.causes, self.changes, self.gaps = (LinkedText() for _each in range(4))
        for text in (self.table, self.causes, self.changes, self.gaps):
            text.chosen.connect(self.page_wanted)
        self._titles = {text: heading("") for text in (self.table, self.causes, self.changes)}
        self._gaps_title = heading(_("Still missing or assumed"))
        self.remedies: list[tuple[QLabel, QPushButton]] = []
        self._offers: list[Offer] = []
        left, right = QVBoxLayout(), QVBoxLayout()
        stack(left, self._titles[self.table], self.table)
        stack(right, self._titles[self.causes], self.causes, self._titles[self.changes])
        for at in range(_MOST_REMEDIES):
            self.remedies.append((paragraph(), button(_("Apply"), partial(self._apply, at))))
            line = row(*reversed(self.remedies[at]))
            line.setStretch(1, 1)
            right.addLayout(line)
        right.addWidget(self.changes)
        columns = QHBoxLayout()
        columns.setSpacing(24)
        for column, share in ((left, 3), (right, 2)):
            column.setContentsMargins(0, 0, 0, 0)
            column.addStretch()
            holder = QWidget()
            holder.setLayout(column)
            # Or the table would take all the width that it can use.
            holder.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            columns.addWidget(holder, share)
        self._details = QWidget()
        details = QVBoxLayout(self._details)
        details.setContentsMargins(4, 4, 4, 0)
        self._gaps_title.setContentsMargins(0, 10, 0, 0)
        self._titles[self.changes].setContentsMargins(0, 10, 0, 0)
        self.assumed = LinkedText()
        self.assumed.chosen.connect(self.page_wanted)
        self._titles[self.assumed] = heading("")
        self._titles[self.assumed].setWordWrap(False)
        self.confirm = button(
            _("Confirm them all"), partial(self.command_wanted.emit, "confirm_assumed")
        )
        self.basis = LinkedText()
        self.basis.chosen.connect(self.page_wanted)
        stack(details, self.basis)
        stack(details, columns, row(self._titles[self.assumed], self.confirm, None), self.assumed)
        stack(details, self._gaps_title, self.gaps)
        details.addStretch(1)
        stack(self.body, self.headline, self._details)
        self.body.addStretch(1)
        self._details.hide()

    def also_wanted(self) -> Collection[str]:
        """The searches take seconds, so only those that the verdict calls for are run."""
        study = self.document.study
        verdict = current_verdict(study, known := self.runner.known)
        if verdict is None or is_cancelled(known):
            return ()
        short = items_falling_short(verdict)
        driven = {check.item for check in verdict.checks if check.is_from_new and not check.is_met}
        explained = {
            r.wanted.origin.item
            for r in self.runner.results
            if r.section and r.section.causes and r.wanted.origin.kind != DRIVERS.kind
        }
        driven |= {s.place for s in study.systems if is_top_level(study, s)} - explained
        return {
            *(f"{ALLOCATION.kind}:{place[1]}" for place in short),
            *(f"{DRIVERS.kind}:{place[1]}" for place in driven),
        }

    def show_results(self) -> None:
        study = with_every_item_named(self.document.study)
        verdict = current_verdict(study, self.runner.known)
        self._show_headline(study, verdict)
        self._found_for = self.document.study
        if verdict is None:
            # The old figures go at once, since their "met" may no longer be true.
            self.summary = None
            self._details.hide()
            return
        sections = [r.section for r in self.runner.results if r.section and not r.is_stale]
        summary = self.summary = replace(summary_of(study, sections), verdict=verdict)
        self._show_basis(verdict)
        if verdict.compared:
            judged = {check.item for check in verdict.compared}
            self._show_checks(sorted(verdict.checks, key=lambda check: check.item not in judged))
        else:
            self._show_main_results(main_results(study, sections))
        causes = summary.causes[:_MOST_CAUSES]
        lines = [self._cause_line(each) for each in causes]
        self._show(self.causes, _("What limits it"), lines)
        self._show_remedies(study, summary)
        assumed = self._show_assumed(study)
        listed = assumed | {(each.severity, each.place) for each in verdict.doubts[:_MOST_DOUBTS]}
        gaps = (each for each in summary.gaps if (each.severity, each.place) not in listed)
        self._show_gaps([*_steps_lacking(study, verdict), *gaps])
        self._details.show()

    def _show(self, text: LinkedText, title: str, lines: Sequence[str]) -> None:
        text.show_markup("".join(map(_LINE.format, lines)))
        self._titles[text].setText(title)
        self._titles[text].setVisible(bool(lines))

    def _show_basis(self, verdict: Verdict) -> None:
        lines = [
            self.basis.sentence(each.text, each.place) for each in verdict.doubts[:_MOST_DOUBTS]
        ]
        if lines:
            lead = f"<b>{html.escape(verdict.doubts_lead)}</b>"
            lines.insert(0, coloured(lead, theme.severity_colour(Severity.WARNING)))
        lines += [html.escape(each.sentence) for each in verdict.bases]
        self.basis.show_markup("".join(map(_LINE.format, lines)))

    def _show_assumed(self, study: Study) -> set[tuple[Severity, Place]]:
        """All are listed, since one button confirms them. Gives the notices that this covers."""
        places = assumed_places(study)
        cells = [
            f"<td>{html.escape(input_name(study, at))}: "
            f"{self.assumed.link(input_text(study, at, value_at(study, at)), at)}</td>"
            for at in places
        ]
        half = (len(cells) + 1) // 2
        rows = "".join(f"<tr>{''.join(cells[at::half])}</tr>" for at in range(half))
        tables = [f'<table width="100%" cellpadding="2">{rows}</table>'] if rows else []
        self._show(self.assumed, _("Assumed figures: replace or confirm them"), tables)
        self.confirm.setVisible(bool(places))
        return {(Severity.WARNING, at) for at in places}

    def _cause_line(self, cause: Cause) -> str:
        lead = f"<b>{html.escape(cause.explains)}.</b> " if cause.explains else ""
        return lead + self.causes.sentence(cause.text, cause.place)

    def _show_headline(self, study: Study, verdict: Verdict | None) -> None:
        known = self.runner.known
        words, ink = verdict_words(verdict) if verdict else words_while_due(study, known)
        wholes = [each.name for each in study.systems if is_top_level(study, each)]
        subject = wholes[0] if len(wholes) == 1 else study.title
        self.headline.setText(f"{subject}. {words}" if subject else words)
        paper = theme.faded(ink, 0.13).name(QColor.NameFormat.HexArgb)
        style = f"color: {ink.name(QColor.NameFormat.HexArgb)}; background: {paper}; padding: 9px"
        if self.headline.styleSheet() != style:
            self.headline.setStyleSheet(style)

    def _show_checks(self, checks: Sequence[Check]) -> None:
        def cells(check: Check) -> list[str]:
            verdict = (check.is_met and check.basis) or verdict_text(check.value)
            weight = "b" if check.is_met is False else "span"
            return [
                self.table.link(check.value.label, input_of(self.document.study, check)),
                html.escape(requirement_text(check.value)),
                html.escape(calculated(check)),
                coloured(f"<{weight}>{html.escape(verdict)}</{weight}>", check_colour(check)),
            ]

        titles = [_("Index"), _("Required"), _("Calculated"), _("Verdict")]
        table = _table(titles, [(each.name, cells(each)) for each in checks])
        goals = (each.value.requirement for each in checks)
        text = _("The margin of a probability is the unused share of its allowed shortfall from 1.")
        remarks = [coloured(html.escape(text), theme.text_colour(0.6))]
        has_probability = any(goal and goal.is_probability for goal in goals)
        self._show(
            self.table, _("Required against calculated"), [table, *remarks * has_probability]
        )

    def _show_main_results(self, results: Sequence[Check]) -> None:
        rows = [
            (
                each.name,
                [self.table.link(each.value.label, each.item), html.escape(value_text(each.value))],
            )
            for each in results
        ]
        tables = [_table([_("Index"), _("Calculated")], rows, is_named=True)] if rows else []
        self._show(self.table, _("Main results"), tables)

    def _show_remedies(self, study: Study, summary: Summary) -> None:
        short = items_falling_short(summary.verdict)
        each_most = max(1, _MOST_REMEDIES // max(len(short), 1))
        shown = [
            pair
            for _item, own in groupby(summary.remedies, lambda pair: pair[0])
            for pair in list(own)[:each_most]
        ][:_MOST_REMEDIES]
        self._offers = [offer for _item, offer in shown]
        for at, (words, apply) in enumerate(self.remedies):
            if at < len(shown):
                item, offer = shown[at]
                name = f"{value_at(study, item).name}. " if len(short) > 1 else ""
                words.setText(name + offer.label)
                apply.setAccessibleName(f"{apply.text()}: {offer.label}")
            words.setVisible(at < len(shown))
            apply.setVisible(at < len(shown))
        lines = [line for item in short for line in self._search_lines(study, item, len(short) > 1)]
        title = (
            _("What would meet it: any one of these")
            if len(shown) > 1 and len(short) == 1
            else _("What would meet it")
        )
        self._show(self.changes, title, lines)

    def _search_lines(self, study: Study, item: Place, is_named: bool) -> Iterator[str]:
        result = self.runner.result(f"{ALLOCATION.kind}:{item[1]}")
        if result is None:
            return
        name = f"{value_at(study, item).name}. " if is_named else ""
        section = result.section or Section()
        if result.is_stale:
            is_stopped = result.task is None and result in self.runner.results
            text = _("The search was cancelled.") if is_stopped else _("Searching for changes…")
            yield html.escape(name + text)
            return
        if not section.remedies:
            said = section.headline or next((each.text for each in section.notices), "")
            yield html.escape(name + said)
        yield self.changes.link(name + _("See every change that was tried"), (*item, PAGE.step))

    def _show_gaps(self, gaps: Sequence[Notice]) -> None:
        lines = []
        # A list with no rates yet has a problem on every row.
        groups: dict[tuple[Severity, Place], list[Notice]] = {}
        for notice in gaps:
            is_row = notice.place[2:3] == ("parts",) and notice.severity is not Severity.NOTE
            key = notice.place[:3] if is_row else (*notice.place, notice.text)
            groups.setdefault((notice.severity, key), []).append(notice)
        for group in list(groups.values())[:_MOST_GAPS]:
            # A notice about a cell says more than the one that its list has no result.
            first, *rest = [each for each in group if each.place[4:]] or group
            word = {
                Severity.ERROR: _("Missing or faulty"),
                Severity.WARNING: _("To check"),
                Severity.NOTE: _("Assumed"),
            }[first.severity]
            more = _("More in this list: {count}.").format(count=len(rest)) if rest else ""
            label = coloured(
                f"<b>{html.escape(word)}</b>",
                theme.severity_colour(first.severity)
                if first.severity is not Severity.NOTE
                else theme.text_colour(0.6),
            )
            text = self.gaps.sentence(f"{first.text} {more}".strip(), first.place)
            lines.append(f'<tr><td style="{_NO_WRAP}">{label}&nbsp;&nbsp;</td><td>{text}</td></tr>')
        markup = (
            f'<table cellspacing="0" cellpadding="2">{"".join(lines)}</table>'
            if lines
            else html.escape(_("Nothing."))
        )
        if len(groups) > _MOST_GAPS:
            markup += html.escape(
                _("Not listed: {count} more.").format(count=len(groups) - _MOST_GAPS)
            )
        self.gaps.show_markup(markup)

    def _apply(self, at: int) -> None:
        # For a moment after an edit, what is on show was found for another study.
        if self._found_for is self.document.study:
            self.take(self._offers[at])


def _steps_lacking(study: Study, verdict: Verdict) -> Iterator[Notice]:
    if not study.units and not (
        study.facilities or study.life_data or study.fleets or study.monitors
    ):
        yield Notice(Severity.ERROR, _("There is no module yet."), place=("units",))
    elif study.units and not study.systems:
        yield Notice(Severity.ERROR, _("There is no array or station yet."), place=("arrays",))
    elif study.systems and not verdict.compared:
        yield Notice(Severity.ERROR, _("No requirement is entered yet."), REQUIREMENTS)
    for check in verdict.compared:
        if check.item[0] == "facilities" and not check.value.is_known:
            text = _("{name}. The MTBF is checked by simulation: press F5 on the facility's page.")
            yield Notice(Severity.WARNING, text.format(name=check.name), check.item)


def _table(
    titles: Sequence[str], rows: Sequence[tuple[str, Sequence[str]]], is_named: bool = False
) -> str:
    """A row is its item's name and its cells. If there are several names, they head their rows."""
    shade = theme.colour(QPalette.ColorRole.Base).name()
    is_named = is_named or len({name for name, _cells in rows}) > 1

    def line(cells: Sequence[str], is_shaded: bool) -> str:
        made = "".join(
            f'<td align="right" style="{_NO_WRAP}">{cell}</td>'
            if at in (1, 2)
            else f"<td>{cell}</td>"
            for at, cell in enumerate(cells)
        )
        return (
            f'<tr style="background-color: {shade}">{made}</tr>'
            if is_shaded
            else f"<tr>{made}</tr>"
        )

    lines = [line([coloured(html.escape(each), theme.text_colour(0.6)) for each in titles], False)]
    for name, own in groupby(rows, lambda each: each[0]):
        if is_named:
            lines.append(f'<tr><td colspan="{len(titles)}"><b>{html.escape(name)}</b></td></tr>')
        lines += [line(cells, at % 2 == 0) for at, (_name, cells) in enumerate(own)]
    return f'<table width="100%" cellspacing="0" cellpadding="4">{"".join(lines)}</table>'
