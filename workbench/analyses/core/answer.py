"""What of a section is the answer, and what is only a comparison."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from workbench.analyses.core.chart import Chart
from workbench.analyses.core.section import Section, Statement, Table, Value
from workbench.common.i18n import _
from workbench.parts.part import Model
from workbench.study.editing.assumed import assumed_places
from workbench.study.schema.study import Study


def _provisional(section: Section) -> Section:
    """A finding that something is met must say that it rests on assumed figures."""
    statements, headline = list(section.statements), section.headline
    if headline is not None and any(each.is_confirmed for each in section.values):
        caveat = _("This rests on assumed figures that are not yet confirmed.")
        texts = (f"{each} {caveat}" for each in (headline, headline.signed))
        statements[statements.index(headline)] = Statement(next(texts), headline.role, next(texts))
    values = [replace(each, is_provisional=True) for each in section.values]
    return replace(section, values=values, statements=statements)


@dataclass(frozen=True, slots=True)
class Showing:
    """The design model, and whether the other models and published approximations go with it."""

    model: Model
    has_comparison: bool = False
    is_provisional: bool = False

    @classmethod
    def of(cls, study: Study) -> Self:
        return cls(study.settings.model, study.shows_comparison, bool(assumed_places(study)))

    def given(self, sections: Iterable[Section]) -> Self:
        """A rate that may be far too low is an assumed figure too."""
        return replace(self, is_provisional=True) if any(s.doubts for s in sections) else self

    def is_answer(self, value: Value) -> bool:
        return self._is_own(value.model) and not value.is_comparison

    def shown(self, section: Section) -> Section:
        """Only the answer is ever held to a requirement. Errors stay, whatever their model."""
        if self.is_provisional:
            section = _provisional(section)
        if self.has_comparison:
            values = [
                each if self.is_answer(each) else replace(each, requirement=None)
                for each in section.values
            ]
            return replace(section, values=values)
        return replace(
            section,
            values=list(filter(self.is_answer, section.values)),
            tables=list(map(self._table, section.tables)),
            charts=list(map(self._chart, section.charts)),
            notices=[each for each in section.notices if not self._is_aside(each.models)],
            statements=[each for each in section.statements if not self._is_aside(each.models)],
        )

    def _is_own(self, model: Model | None) -> bool:
        return model in (None, self.model)

    def _is_aside(self, models: Sequence[str] | None) -> bool:
        return models is not None and self.model not in models

    def _table(self, table: Table) -> Table:
        kept = [at for at, column in enumerate(table.columns) if self._is_own(column.model)]
        if len(kept) == len(table.columns):
            return table
        rows = [[row[at] for at in kept] for row in table.rows]
        return replace(table, columns=[table.columns[at] for at in kept], rows=rows)

    def _chart(self, chart: Chart) -> Chart:
        curves = [each for each in chart.curves if self._is_own(each.model)]
        across, up = chart.limits_alone
        is_kept = len(curves) == len(chart.curves) and not any(c.model and c.look for c in curves)
        if is_kept and not across:
            return chart
        return replace(
            chart,
            curves=[replace(each, look=0) if each.model else each for each in curves],
            x=replace(chart.x, limits=across) if across else chart.x,
            y=replace(chart.y, limits=up) if up else chart.y,
        )
