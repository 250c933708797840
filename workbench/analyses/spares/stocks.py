"""What the list of spares and the published estimates both show of a stock."""

from collections.abc import Iterator, Sequence

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula
from workbench.arrays.spares import FailureCount
from workbench.common.i18n import N_, _
from workbench.common.measures import PERCENT, PIECES
from workbench.common.notices import Notice, Severity
from workbench.study.building.inventory import arrays_of
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study

_CHART_SUFFICIENCIES = np.append(np.linspace(0.5, 0.99, 99), [0.993, 0.995, 0.998, 0.999])
_STOCK = (
    {"S": N_("the stock of spares")}
    | legends.PROBABILITY
    | {"X": N_("the number of failed pieces"), "π": N_("the required sufficiency of the stock")}
)


def stock_formula(demand: FailureCount, stock: int, wanted: float) -> Formula:
    return Formula(
        r"S = \text{min}(s: \text{Pr}(X ≤ s) ≥ π)",
        rf"\text{{Pr}}(X ≤ {stock}) = {n(demand.sufficiency(stock), 7)} ≥ {n(wanted, 7)}",
        _STOCK,
    )


def stock_chart(
    key: str, title: str, tab: str, demands: Sequence[tuple[str, FailureCount]], system: System
) -> Chart:
    wanted = system.spares.sufficiency
    chances = np.union1d(_CHART_SUFFICIENCIES, [wanted])
    curves = [
        Curve(name, chances, np.array([*map(demand.stock, chances)], float), at)
        for at, (name, demand) in enumerate(demands)
    ]
    stock = Axis(_("Stock"), PIECES, logarithmic=all(curve.y.min() > 0 for curve in curves))
    guide = Guide(_("Sufficiency"), "x", wanted, (*system.place, "spares", "sufficiency"))
    return Chart(key, title, tab, Axis(_("Sufficiency"), PERCENT), stock, curves, [guide])


def common_cause_notices(study: Study, system: System) -> Iterator[Notice]:
    shares = [level.common_cause for array in arrays_of(study, system) for level in array.levels]
    if isinstance(system, Station):
        shares += [member.common_cause for member in system.members if member.reserve]
    if any(shares):
        text = _(
            "A common cause fails many pieces at once. The stocks do not allow for that, so they "
            "may run out more often than stated."
        )
        yield Notice(Severity.WARNING, text, (*system.place, "spares"))
