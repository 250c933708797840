"""The published model of a serviced array: its steady-state probability of working."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.published import for_comparison
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Legend,
    Method,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.life.design_model import design_model, model_statements
from workbench.analyses.life.methods import method_of
from workbench.analyses.topology.whole_positions import whole_position_statements
from workbench.arrays.criteria import ByUnits
from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.arrays.tree import Tree
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PIECES
from workbench.common.numerals import format_number, format_quantity
from workbench.laws import Floats, Law
from workbench.maintenance.utilisation import Subarrayed, direct_utilisation, subarray_view
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.clocks import operating_law
from workbench.study.building.inventory import inventory
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study

_LIFE_FACTORS = (0.5, 1.0, 2.0)
_LOWEST_SHOWN = 0.8
_WORKING = {"K": N_("the steady-state probability of working")}
_TIME = {"τ": N_("the mean service time, h")}
_DIRECT = {
    "P": N_("the probability that the array works when its units work with these chances"),
    "K_i": N_("the steady-state probability that a unit of type i works"),
    "T_i": N_("the MTTF of a unit of type i, h"),
}
_SUBARRAY_LEGEND = {
    "B": N_("the binomial probability of enough working subarrays, each working with this chance"),
    "S": N_("the number of subarrays"),
    "m_S": N_("the number of subarrays that may fail"),
    "T_S": N_("a subarray's MTTF by threshold, h"),
}
_SPARES = {
    "Z": N_("the expected number of failed channels"),
    "N": N_("the number of channels in the array"),
}


class _Way(NamedTuple):
    """A way to compute K(τ). `sides` are the formula's symbols and its numbers, with τ open."""

    key: str
    name: str
    labels: tuple[str, str]
    law: Law
    method: Method
    sides: tuple[str, str]
    legend: Legend


def service_section(study: Study, array: Array) -> Section:
    time, required = array.service.time, array.requirements.utilisation
    model = design_model(study)
    array_law(study, array, model)  # refuses criteria that cannot be computed, with their place
    tree = array_tree(study, array, model)
    ways, view = [_direct_way(tree)], subarray_view(tree)
    if view:
        ways.append(_subarray_way(view))
    values = [value for way in ways for value in _values(way, time, required)]
    longest = ways[0].law.gamma_life(required) if required else None
    working = time or (longest if longest != math.inf else None)
    statements = [
        _finding(array, ways[0].law, longest),
        for_comparison(),
        assumption(
            _(
                "Each failed unit is out for the service time on average, whatever happens to the "
                "others. In the long run only the units' MTTFs count, under any life law."
            )
        ),
    ]
    if view:
        statements.append(
            explanation(
                _(
                    "The subarray method services a subarray only when it has failed as a whole, "
                    "which by threshold takes {life}; {allowed} of the {count} subarrays may "
                    "fail."
                ).format(
                    life=format_quantity(view.life, HOURS), allowed=view.allowed, count=view.count
                )
            )
        )
        if not isinstance(tree.governing, ByUnits):
            statements.append(
                assumption(
                    _(
                        "That limit is the subarray approximation of the criterion, a rough guide "
                        "only."
                    )
                )
            )
    elif len(tree.levels) > 1:
        statements.append(
            explanation(
                _(
                    "The subarray method needs a subarray's MTTF by threshold, and this array has "
                    "none."
                )
            )
        )
    if working:
        values.append(_spares_value(tree, working))
    return Section(
        values=values,
        tables=[_spares_table(study, array, working)] if working else [],
        charts=list(_charts(array, tree, ways, working)),
        statements=[
            *statements,
            *whole_position_statements(study, array),
            *model_statements(study, array),
        ],
    )


def _direct_way(tree: Tree) -> _Way:
    lives = [n(law.mean_life()) for level in tree.levels for law in level.laws.values()]
    units = "; ".join(rf"\frac{{{life}}}{{{life} + τ}}" for life in lives)
    sides = (r"P(K_i = \frac{T_i}{T_i + τ})", f"P({units})")
    labels = (_("Steady-state probability of working"), _("Service time for the given probability"))
    return _Way("", _("Direct"), labels, direct_utilisation(tree), method_of(tree), sides, _DIRECT)


def _subarray_way(view: Subarrayed) -> _Way:
    life = n(view.life)
    sides = (
        r"B(S; m_S; \frac{T_S}{T_S + τ})",
        rf"B({view.count}; {view.allowed}; \frac{{{life}}}{{{life} + τ}})",
    )
    labels = (
        _("Steady-state probability of working, subarray method"),
        _("Service time for the given probability, subarray method"),
    )
    return _Way(
        "_sources",
        _("Subarray method"),
        labels,
        view.law,
        Method.APPROXIMATION,
        sides,
        _SUBARRAY_LEGEND,
    )


def _values(way: _Way, time: float | None, required: float | None) -> Iterator[Value]:
    law, (symbols, numbers) = way.law, way.sides
    legend = _WORKING | way.legend | _TIME
    if time:
        yield Value(
            f"utilisation{way.key}",
            way.labels[0],
            law.survival(time),
            formula=Formula(f"K = {symbols}", numbers.replace("τ", n(time)), legend),
            method=way.method,
            error=law.survival_error(time) if isinstance(law, SimulatedLaw) else None,
            is_probability=True,
        )
    if required:
        longest = law.gamma_life(required)
        solved = f"{numbers.replace('τ', n(longest))} = {n(required, 9)}"
        yield Value(
            f"longest{way.key}",
            way.labels[1],
            longest,
            HOURS,
            Formula(f"τ: {symbols} = K", solved, legend),
            way.method,
            error=law.gamma_error(required) if isinstance(law, SimulatedLaw) else None,
        )


def _finding(array: Array, law: Law, longest: float | None) -> Statement:
    time, required = array.service.time, array.requirements.utilisation
    if not (time or required):
        text = _("Enter a service time to see the steady-state probability of working.")
        return invitation(text, _("The service time is not given."))
    sentences = []
    if time:
        sentences.append(
            _("With service in {time}, the steady-state probability of working is {found}.")
        )
    if required:
        sentences.append(
            _(
                "The steady-state probability of working equals {required} at a service time of "
                "{longest}. That figure is taken from the required utilisation, which is another "
                "quantity."
            )
        )
    text = " ".join(sentences)
    return finding(
        text.format(
            time=format_quantity(time, HOURS),
            found=format_number(law.survival(time) if time else None),
            required=format_number(required, digits=9),
            longest=format_quantity(longest, HOURS),
        )
    )


def _spares_value(tree: Tree, time: float) -> Value:
    failure = tree.channel_law.failure(time)
    label = _("Channels that fail in {time} from new").format(time=format_quantity(time, HOURS))
    formula = Formula(
        "Z = N·Q(τ)", f"{tree.channels}·{n(failure)}", _SPARES | legends.PIECE_FAILURE | _TIME
    )
    return Value("spares", label, tree.channels * failure, PIECES, formula)


def _spares_table(study: Study, array: Array, time: float) -> Table:
    columns = [
        Column("unit", _("Unit type")),
        Column("pieces", _("Fitted"), PIECES),
        Column("life", _("MTTF"), HOURS),
        Column("utilisation", _("Probability of working")),
        Column("new", _("Used from new"), PIECES),
        Column("steady", _("Used in the long run"), PIECES),
    ]
    rows: list[list[Cell]] = []
    for kind in inventory(study, array):
        law = operating_law(study, array, kind.unit)
        life, pieces = law.mean_life(), kind.ageing_pieces
        out = time / (life + time)
        rows.append(
            [kind.unit.name, kind.pieces, life, 1 - out, pieces * law.failure(time), pieces * out]
        )
    title = _("Spares used in a service time of {time}").format(time=format_quantity(time, HOURS))
    return Table("spares", title, columns, rows)


def _charts(
    array: Array, tree: Tree, ways: Sequence[_Way], working: float | None
) -> Iterator[Chart]:
    time, required = array.service.time, array.requirements.utilisation
    lowest, law = min(_LOWEST_SHOWN, 0.9 * (required or 1)), ways[0].law
    ends = [way.law.gamma_life(lowest) for way in ways]
    if math.inf in ends:
        return
    reach = [*ends, 1.1 * (working or 0)]
    times = np.unique([np.linspace(0, end, 80) for end in reach])
    place = (*array.place, "service")
    guides = [Guide(_("Service time"), "x", time, (*place, "time"))] if time else []
    both = guides + ([Guide(_("Given probability"), "y", required)] if required else [])
    at = np.array([working] if working else [])

    def point(y: Floats) -> list[Curve]:
        return [Curve(_("Working point"), at, y, 3, "points")] if working else []

    x = Axis(_("Mean service time"), HOURS)
    floor = min(lowest, *law.survival(at).tolist(), 1.0)
    y = Axis(_("Probability of working"), limits=(floor - 0.01, 1.01))
    curves = [Curve(way.name, times, way.law.survival(times), i) for i, way in enumerate(ways)]
    marked = point(law.survival(at))
    title = _("Steady-state probability of working against service time")
    yield Chart("utilisation", title, _("Service"), x, y, curves + marked, both)

    # K depends on τ/T alone, so longer lives only stretch the curve.
    name = _("MTTFs × {factor}")
    family = [
        Curve(name.format(factor=format_number(factor)), factor * times, curves[0].y, look)
        for look, factor in zip((1, 0, 2), _LIFE_FACTORS, strict=True)
    ]
    wide = replace(x, limits=(0.0, max(_LIFE_FACTORS[-1] * ends[0], reach[-1])))
    title = _("Nomogram of service time, for other MTTFs")
    yield Chart("service_nomogram", title, _("Nomogram"), wide, y, family + marked, both)

    count, channel = tree.channels, tree.channel_law
    used = [
        Curve(_("From new"), times, count * channel.failure(times)),
        *point(count * channel.failure(at)),
    ]
    title, y = _("Channels that fail in a service time"), Axis(_("Channels"), PIECES)
    yield Chart("service_spares", title, _("Spares"), x, y, used, guides)
