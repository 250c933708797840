"""A facility with no maintenance, and the MTBF that no maintenance can exceed."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number
from workbench.analyses.core.section import Column, Formula, Section, Table, Value, finding
from workbench.analyses.facility.figures import downtime_notices, hours_text
from workbench.analyses.facility.inputs import (
    Use,
    maintained_rows,
    model_of,
    name_of,
    obstacle,
    rows_of,
)
from workbench.arrays.renewal import renewal_function
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS
from workbench.common.notices import Notice, Severity
from workbench.laws import DM, DN
from workbench.simulation.facility.model import FacilityModel
from workbench.study.schema.facilities import Facility

_FAILURES = legends.SERVICE_LIFE | {
    "n_i": N_("the expected failures of element i in the service life")
}
_MAINTAINED = {"E": N_("the set of maintained elements")}


@dataclass(frozen=True)
class Limits:
    """`failures` are those expected of each row over the life, with no maintenance."""

    life: float
    failures: dict[int, float]

    @classmethod
    def of(cls, facility: Facility, model: FacilityModel) -> Self:
        kinds = [(member.law, member.mean, member.cv) for member in model.members]
        counts = {}
        for law, mean, cv in set(kinds):
            checkpoint()
            life_law = DN(mean=mean, cv=cv) if law == "dn" else DM(mean=mean, cv=cv)
            counts[law, mean, cv] = renewal_function(life_law, model.life)
        rows = zip(rows_of(facility), kinds, strict=True)
        return cls(model.life, {row: counts[kind] for row, kind in rows})

    def left(self, maintained: Collection[int] = ()) -> float:
        return sum(count for row, count in self.failures.items() if row not in maintained)

    def ceiling(self, maintained: Collection[int] = ()) -> float:
        """The MTBF if none of these rows ever fails."""
        return self.life / left if (left := self.left(maintained)) else math.inf


def out_of_reach(facility: Facility, limits: Limits) -> str:
    """Why no maintenance can meet the requirement; empty if some might."""
    ceiling, required = limits.ceiling(facility.candidates), facility.required_mtbf
    if required is None or ceiling >= required:
        return ""
    return _(
        "The required MTBF of {required} cannot be met: even if no candidate ever failed, "
        "the other elements would hold it to the ceiling of {ceiling}. "
        "Make more elements candidates, or use longer-lived ones."
    ).format(required=hours_text(required), ceiling=hours_text(ceiling))


def limits_section(facility: Facility) -> Section:
    if (instead := obstacle(facility, Use.LIMITS)) is not None:
        return instead
    model = model_of(facility)
    limits, order = Limits.of(facility, model), facility.candidates
    ceilings = [limits.ceiling(order[:count]) for count in range(len(order) + 1)]
    values = _values(facility, model, limits)
    notices = downtime_notices(facility, values[2].number or 0)
    if reason := out_of_reach(facility, limits):
        notices.append(Notice(Severity.WARNING, reason, (*facility.place, "required_mtbf")))
    columns = [
        Column("count", _("Elements maintained")),
        Column("element", _("Element added")),
        Column("failures", _("Its failures if not maintained")),
        Column("ceiling", _("MTBF ceiling"), HOURS),
    ]
    rows = [
        (count, name_of(facility, row), limits.failures[row], _finite(ceilings[count]))
        for count, row in enumerate(order, 1)
    ]
    table = Table("ceilings", _("The MTBF if no maintained element ever fails"), columns, rows)
    return Section(
        values=values,
        tables=[table] if rows else [],
        charts=[_chart(facility, ceilings)],
        notices=notices,
        statements=[finding(reason or _finding(facility, ceilings))],
    )


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _finding(facility: Facility, ceilings: list[float]) -> str:
    required, mtbf = facility.required_mtbf, hours_text(ceilings[0])
    if required is None:
        return _("With no maintenance the MTBF is {mtbf}.").format(mtbf=mtbf)
    needed = next(count for count, ceiling in enumerate(ceilings) if ceiling >= required)
    text = (
        _(
            "With no maintenance the MTBF is {mtbf}. To reach {required}, maintain at least "
            "{count} of the candidates, the shortest-lived first."
        )
        if needed
        else _("With no maintenance the MTBF is {mtbf}, which already meets {required}.")
    )
    return text.format(mtbf=mtbf, required=hours_text(required), count=needed)


def _values(facility: Facility, model: FacilityModel, limits: Limits) -> list[Value]:
    counts = np.array(list(limits.failures.values()))
    cost = float(counts @ [member.failure.cost for member in model.members])
    downtime = float(counts @ [member.failure.time for member in model.members])
    life = number(model.life, 6)

    def mtbf(key: str, label: str, maintained: list[int]) -> Value:
        symbols = r"\frac{T}{∑_{i∉E} n_i}" if maintained else r"\frac{T}{∑ n_i}"
        formula = Formula(
            symbols,
            rf"\frac{{{life}}}{{{number(limits.left(maintained))}}}",
            _FAILURES | (_MAINTAINED if maintained else {}),
        )
        found = _finite(limits.ceiling(maintained))
        return Value(key, label, found, HOURS, formula, text="" if found else _("no limit"))

    values = [
        mtbf("baseline_mtbf", _("MTBF with no maintenance"), []),
        Value(
            "baseline_cost",
            _("Cost per hour with no maintenance"),
            cost / model.life,
            formula=Formula(
                r"\frac{∑ n_i C_i}{T}",
                rf"\frac{{{number(cost)}}}{{{life}}}",
                _FAILURES | {"C_i": N_("the cost of one failure of element i")},
            ),
        ),
        Value(
            "baseline_availability",
            _("Availability with no maintenance"),
            1 - downtime / model.life,
            formula=Formula(
                r"1 − \frac{∑ n_i τ_i}{T}",
                rf"1 − \frac{{{number(downtime)}}}{{{life}}}",
                _FAILURES | {"τ_i": N_("the downtime of one failure of element i, h")},
            ),
        ),
    ]
    if maintained := maintained_rows(facility):
        values.append(mtbf("ceiling", _("MTBF ceiling, as now maintained"), maintained))
    return values


def _chart(facility: Facility, ceilings: list[float]) -> Chart:
    finite = np.array([ceiling for ceiling in ceilings if math.isfinite(ceiling)])
    required, place = facility.required_mtbf, (*facility.place, "required_mtbf")
    return Chart(
        "ceiling",
        _("The MTBF ceiling"),
        _("Ceiling"),
        Axis(_("Elements maintained"), categories=[str(at) for at in range(finite.size)]),
        Axis(_("MTBF"), HOURS),
        [Curve("", np.arange(finite.size, dtype=float), finite, kind="bars")],
        [Guide(_("Required"), "y", required, place)] if required else [],
    )
