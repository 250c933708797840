"""The exact curve of the count-like criteria beside the subarray approximation."""

from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import (
    Column,
    Formula,
    Method,
    Offer,
    Section,
    Table,
    Value,
    assumption,
    explanation,
)
from workbench.analyses.life.life_results import gamma_key, gamma_label, time_axis
from workbench.analyses.life.methods import marked, method_of
from workbench.arrays.layout import HardwareLayout
from workbench.arrays.nested import Pair
from workbench.arrays.rules import Subarrays
from workbench.arrays.tree import Tree
from workbench.common.caches import locked_cache
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.notices import Notice, Severity
from workbench.laws import Law
from workbench.study.schema.arrays import Array

_GAMMAS = (0.9, 0.95, 0.99)
_CHART_ENDS_AT = 0.002


def pair_columns() -> list[Column]:
    return [
        Column("m_g", _("May fail in a subarray"), PIECES),
        Column("m_s", _("Subarrays that may fail"), PIECES),
    ]


def approximation_part(tree: Tree, array: Array, gamma: float) -> Section:
    """`tree` is one whose curve is not an approximation's."""
    if not tree.has_approximation:
        return Section()
    if not tree.pairs:
        text = _("No subarray approximation (m_G, m_S) reaches the criterion's MTTF by threshold.")
        return Section(statements=[explanation(text)])
    notices = []
    try:
        pair = tree.approximation_pair()
    except InputError as error:
        notices.append(Notice(Severity.WARNING, str(error), (*array.place, "criteria", "stand_in")))
        pair = replace(tree, wanted_m_g=None).approximation_pair()
    assert pair is not None
    statements = [
        explanation(
            _(
                "The subarray approximation is a published method. It replaces a channel, range "
                "or side-lobe limit by the failures allowed in a subarray and among the "
                "subarrays, chosen so that the MTTF by threshold is just at or above the "
                "criterion's. Here they are m_G = {m_g} and m_S = {m_s}."
            ).format(m_g=pair.in_subarray, m_s=pair.subarrays)
        )
    ]
    if len(tree.levels) > 2:
        statements.append(
            explanation(
                _(
                    "A subarray is a unit of the top level, and m_G counts all the channels under "
                    "it."
                )
            )
        )
    if len(tree.count_criteria) < len(tree.criteria):
        statements.append(
            assumption(_("The comparison leaves out the limits typed for levels and subarrays."))
        )
        tree = tree.with_criteria(*tree.count_criteria)
    # A study that uses the approximation must see its error without asking.
    is_unused = array.criteria.method == "exact"
    nested = _law(tree, pair)
    own, other = _lives(tree.law(), gamma), _lives(nested, gamma)
    compared = _compared(tree, nested, {g: (own[g], other[g]) for g in sorted({*_GAMMAS, gamma})})
    return Section(
        values=[replace(each, is_comparison=is_unused, is_detail=True) for each in compared],
        tables=[_pairs_table(tree, array, pair, gamma, own[gamma])],
        charts=[_chart(tree, pair, nested, gamma, max(own[_CHART_ENDS_AT], other[_CHART_ENDS_AT]))],
        statements=statements,
        notices=notices,
    )


def _law(tree: Tree, pair: Pair) -> Law:
    return Subarrays(pair.subarrays, pair.in_subarray).law(tree.layout)


@locked_cache(64)
def _nested_life(gamma: float, rule: Subarrays, layout: HardwareLayout) -> float:
    """An edit of a criterion leaves most of the pairs as they were."""
    return rule.law(layout).gamma_life(gamma)


def _lives(law: Law, gamma: float) -> dict[float, float]:
    """One search serves the values, the table and the chart."""
    wanted = sorted({*_GAMMAS, gamma, _CHART_ENDS_AT})
    return dict(zip(wanted, law.gamma_life(wanted).tolist(), strict=True))


def _compared(tree: Tree, nested: Law, lives: dict[float, tuple[float, float]]) -> list[Value]:
    exact = tree.law()
    rows = [("mean_life", _("MTTF"), exact.mean_life(), nested.mean_life())]
    rows += [(gamma_key(g), gamma_label(g), *both) for g, both in lives.items()]
    values = []
    for key, label, own, other in rows:
        true = marked(
            Value(key, _("{life}, counting channels").format(life=label), own, HOURS), tree
        )
        formula = Formula(
            r"δ = \frac{T_{nested}}{T} − 1",
            rf"\frac{{{n(other)}}}{{{n(own)}}} − 1",
            {
                "δ": N_("the relative error of the subarray approximation"),
                "T_{nested}": N_("the life by the subarray approximation, h"),
                "T": N_("the same life, counting channels, h"),
            },
        )
        values += [
            replace(true, key=f"exact_{key}"),
            Value(
                f"nested_{key}",
                _("{life}, subarray approximation").format(life=label),
                other,
                HOURS,
                method=Method.APPROXIMATION,
            ),
            Value(
                f"difference_{key}",
                _("{life}, error of the approximation").format(life=label),
                other / own - 1,
                PERCENT,
                formula,
                method_of(tree),
                error=None if true.error is None else true.error * other / own**2,
            ),
        ]
    return values


def _pairs_table(tree: Tree, array: Array, chosen: Pair, gamma: float, exact: float) -> Table:
    pairs, at = sorted({*tree.pairs, chosen}), (*array.place, "criteria")
    target = tree.target_life()
    assert target is not None
    columns = [
        *pair_columns(),
        Column("threshold_life", _("MTTF by threshold"), HOURS),
        Column("excess", _("Above the criterion's"), PERCENT),
        Column("gamma_life", gamma_label(gamma), HOURS),
        Column("difference", _("Difference from counting channels"), PERCENT),
    ]
    rules = (Subarrays(pair.subarrays, pair.in_subarray) for pair in pairs)
    lives = [_nested_life(gamma, rule, tree.layout) for rule in rules]
    rows = [
        [*pair, pair.threshold_life / target - 1 if target else None, life, life / exact - 1]
        for pair, life in zip(pairs, lives, strict=True)
    ]
    label = _("Use the subarray approximation ({m_g}; {m_s})")
    offers = {
        row: Offer(
            label.format(m_g=pair.in_subarray, m_s=pair.subarrays),
            [((*at, "method"), "nested"), ((*at, "stand_in"), pair.in_subarray)],
        )
        for row, pair in enumerate(pairs)
    }
    title = _("Possible subarray approximations")
    return Table("pairs", title, columns, rows, [pairs.index(chosen)], offers)


def _chart(tree: Tree, pair: Pair, nested: Law, gamma: float, end: float) -> Chart:
    exact, t = tree.law(), np.linspace(0, end, 200)
    label = _("Approximation ({m_g}; {m_s})").format(m_g=pair.in_subarray, m_s=pair.subarrays)
    return Chart(
        "stand_in",
        _("PFO by counting channels, and by the subarray approximation"),
        _("Approximation"),
        time_axis(),
        Axis(_("PFO")),
        [
            Curve(_("Simulated") if tree.is_simulated else _("Exact"), t, exact.survival(t)),
            Curve(label, t, nested.survival(t), look=1),
        ],
        [Guide("γ", "y", gamma, ("settings", "gamma"))],
    )
