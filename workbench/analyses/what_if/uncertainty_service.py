"""The indices in service of drawn systems: their percentiles, band and requirements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from workbench.analyses.core.chart import Chart, Curve
from workbench.analyses.core.section import (
    Cell,
    Column,
    Statement,
    Table,
    Value,
    assumption,
    finding,
)
from workbench.analyses.in_service.assessment import Assessment, assess
from workbench.analyses.in_service.charts import life_charts
from workbench.analyses.in_service.values import index_values
from workbench.analyses.what_if.served import MAIN_INDICES, full_assessment
from workbench.analyses.what_if.uncertainty_laws import DrawnSystems, Multipliers
from workbench.analyses.what_if.uncertainty_sampling import (
    HIGH,
    LOW,
    percentile,
    percentile_error,
)
from workbench.common.cancellation import without_progress
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.numerals import format_exact, format_quantity
from workbench.laws import Floats
from workbench.simulation.in_service import Effort
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


class _Draw(NamedTuple):
    values: dict[str, Value]
    rates: Floats  # the failures a year over the life
    is_simulated: bool
    error: float  # as a share of the failures


class ServiceSpread:
    """Raises InputError if the system as stated cannot be assessed."""

    def __init__(self, study: Study, system: System, systems: DrawnSystems) -> None:
        self._required, self._systems = system.requirements, systems
        self.stated = full_assessment(study, system)
        self._drawn: list[_Draw | None] = []

    def needs_simulation(self, multipliers: Multipliers) -> bool:
        draw = self._draw(multipliers)
        return draw is None or draw.is_simulated

    def add(self, multipliers: Multipliers) -> None:
        self._drawn.append(self._draw(multipliers))

    def _draw(self, multipliers: Multipliers) -> _Draw | None:
        """None if its rates take the system beyond what can be computed."""
        try:
            with without_progress():
                found = assess(self._systems.served(multipliers), Requirements(), Effort.QUICK)
        except InputError:
            return None
        failures, error = found.indices.failures
        return _Draw(
            {value.key: value for value in index_values(found.indices, self._required)},
            _failures_chart(found).curves[0].y,
            any(each.histories for each in found.outcomes),
            error / ((failures + error * (not failures)) or 1),
        )

    def _known(self, draws: int) -> list[_Draw]:
        return [each for each in self._drawn[:draws] if each]

    def outcomes(self, key: str, draws: int) -> tuple[list[bool], list[bool]]:
        """Whether each draw meets that index's requirement, and whether that is in doubt."""
        values = [each and each.values[key] for each in self._drawn[:draws]]
        return (
            [bool(value and value.is_met) for value in values],
            [not (value and (value.is_confirmed or value.is_missed)) for value in values],
        )

    def statements(self, draws: int) -> Iterator[Statement]:
        known, count = self._known(draws), len(self._drawn[:draws])
        if simulated := [each.error for each in known if each.is_simulated]:
            text = _(
                "Draws in service: {count}, of which simulated briefly: {simulated}. The error of "
                "such a draw's failures is typically {error}, and is not in a percentile's ±."
            )
            error = format_quantity(float(np.median(simulated)), PERCENT, digits=2)
            yield assumption(text.format(count=count, simulated=len(simulated), error=error))
        if len(known) < count:
            text = _(
                "Draws that cannot be computed in service: {count}. They count as missing its "
                "requirements, and are left out of its percentiles."
            )
            yield finding(text.format(count=count - len(known)))

    def span(self, draws: int) -> list[Cell]:
        """The MTBF's two outer percentiles, if any draw has one."""
        values = [each.values["mtbf"] for each in self._known(draws)]
        return [_percentile(values, share)[0] for share in (LOW, HIGH) if values]

    def tables(self, draws: int) -> Iterator[Table]:
        known, shares = self._known(draws), (LOW, 0.5, HIGH)
        columns = [Column("percentile", _("Percentile"))]
        rows: list[list[Cell]] = [[_("As stated")]]
        rows += [[f"{format_exact(share, PERCENT)} %"] for share in shares]
        for stated in map(self.stated.value, MAIN_INDICES):
            key, measure = stated.key, stated.measure
            values = [each.values[key] for each in known]
            if not values or not all(each.is_known for each in values):
                continue
            error = Column(f"{key}_error", "±", measure, True, stated.is_probability)
            columns += [Column(key, stated.label, measure), error]
            rows[0] += [stated.text or stated.number, stated.error]
            for row, share in zip(rows[1:], shares, strict=True):
                row += _percentile(values, share)
        if known:
            title = _("Percentiles of the indices in service")
            yield Table("percentiles_in_service", title, columns, rows)

    def charts(self, draws: int) -> Iterator[Chart]:
        if known := self._known(draws):
            chart, rates = _failures_chart(self.stated), np.array([each.rates for each in known])
            (stated,) = chart.curves
            low, median, high = (percentile(rates, share) for share in (LOW, 0.5, HIGH))
            band = Curve(_("Median, 5–95 %"), stated.x, median, 1, low=low, high=high)
            top = float(max(high.max(), stated.y.max()))
            up = replace(chart.y, limits=(0, 1.1 * top) if top else None)
            yield replace(chart, y=up, curves=[replace(stated, label=_("As stated")), band])


def _failures_chart(found: Assessment) -> Chart:
    return next(life_charts(found, ()))


def _percentile(values: Sequence[Value], share: float) -> tuple[Cell, Cell]:
    """With its error. It is a lower bound if a draw that it rests on is one."""
    ranked = sorted(values, key=lambda value: value.number or 0.0)
    numbers = np.array([value.number for value in ranked], dtype=float)
    found = float(percentile(numbers, share))
    if any(value.is_lower_bound for value in ranked[: math.ceil(share * len(ranked) + 0.5)]):
        return f"≥\N{NO-BREAK SPACE}{format_quantity(found, values[0].measure, digits=3)}", None
    return found, percentile_error(numbers, share)
