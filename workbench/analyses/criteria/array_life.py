"""The section of one array: its life under its failure criteria."""

import math
from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Method,
    Section,
    Statement,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.analyses.criteria.default_limits import default_limit_notices
from workbench.analyses.criteria.threshold import threshold_value
from workbench.analyses.life.input_notices import array_notices
from workbench.analyses.life.life_results import Life, by_model, gamma_label
from workbench.analyses.life.methods import marked_lives, method_notices, method_of
from workbench.analyses.topology.wording import reserve_name
from workbench.arrays.estimates import gain_of, rate_sum_groups, rate_sum_life
from workbench.arrays.tree import Tree
from workbench.common.cancellation import show_ahead
from workbench.common.field_specs import captions
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PIECES, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.parts.part import Model
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.study import Study

_CLEARLY_LESS = 0.999


def array_section(study: Study, array: Array, is_answer_only: bool = False) -> Section:
    found = by_model(models_of(study), lambda model: array_law(study, array, model))
    laws = found.wanted(study.settings.model, is_answer_only)
    trees = {model: array_tree(study, array, model) for model in laws}
    life = Life(laws, study.settings, array.name, array.requirements)
    show_ahead(Section(charts=life.first_charts))
    charts = life.charts()
    show_ahead(Section(charts=charts))
    t0 = study.settings.mission_time
    values = marked_lives(life.values(), study, array, laws)
    compared = {} if is_answer_only else trees
    published = [threshold_value(tree, model) for model, tree in compared.items()]
    for model, tree in compared.items():
        published += [replace(each, model=model) for each in (*_rate_sum(tree), *_gains(tree, t0))]
    values += [replace(each, is_comparison=True, is_detail=True) for each in published]
    notices = [*found.notices, *array_notices(study, array)]
    if trees:
        design = trees.get(study.settings.model) or next(iter(trees.values()))
        notices += default_limit_notices(design, array, study.settings.gamma)
        notices += method_notices(design, array.place)
        notices += _common_cause_notices(design, array, study.settings.gamma)
    statements = _governing(trees) if any(len(t.criteria) > 1 for t in trees.values()) else []
    if any(slot.reserve.total > 1 for slot in array.slots()):
        text = _(
            "The exact figures count every piece of a reserve. The approximate MTTFs and the "
            "gains take a position with its reserve for one unit."
        )
        statements.append(explanation(text).only_under())
    return Section(
        values=values,
        tables=[_levels_table(study, array)],
        charts=charts,
        notices=notices,
        statements=statements,
    )


def _common_cause_notices(tree: Tree, array: Array, gamma: float) -> Iterator[Notice]:
    """The share is taken out of the units' own hazard, which may outweigh the common failure."""
    shared = [at for at, level in enumerate(tree.levels) if level.common_cause and level.laws]
    if not shared or tree.is_simulated or tree.pair:
        return
    alone = replace(tree, levels=tuple(replace(level, common_cause=0) for level in tree.levels))
    if (life := alone.law().gamma_life(gamma)) < _CLEARLY_LESS * tree.law().gamma_life(gamma):
        text = _(
            "With no common cause the {label} would be shorter, {life}: the share is taken out of "
            "the units' own failures. Do not count that as a gain."
        ).format(label=gamma_label(gamma), life=format_quantity(life, HOURS))
        yield Notice(Severity.WARNING, text, (*array.place, "levels", shared[0], "common_cause"))


def _governing(trees: dict[Model | None, Tree]) -> list[Statement]:
    labels = {model: tree.governing.label for model, tree in trees.items()}
    if len(distinct := set(labels.values())) == 1:
        return [finding(_("“{criterion}” governs.").format(criterion=distinct.pop()))]
    text = _("Under {model}, “{criterion}” governs.")
    return [
        finding(text.format(model=m.label, criterion=label)).only_under(m)
        for m, label in labels.items()
        if m
    ]


def _rate_sum(tree: Tree) -> Iterator[Value]:
    if groups := rate_sum_groups(tree):
        terms = (rf"\frac{{{g.total}}}{{{g.allowed}·{n(g.mean_life)}}}" for g in groups)
        formula = Formula(
            r"T = 1/∑_j {\frac{N_j}{m_j·T_j}}",
            f"1/({' + '.join(terms)})",
            legends.MEAN_LIFE
            | {
                "N_j": N_("the number of units in group j"),
                "m_j": N_("the number of units of group j that may fail"),
                "T_j": N_("the MTTF of a unit of group j, h"),
            },
        )
        label = _("Approximate MTTF, by the sum of rates")
        yield Value("rate_sum", label, rate_sum_life(groups), HOURS, formula, Method.APPROXIMATION)


def _gains(tree: Tree, t0: float) -> Iterator[Value]:
    gain, life = gain_of(tree), tree.threshold_life()
    if gain is None or math.isinf(gain.unit.mean_life()):
        return
    if life is not None:
        formula = Formula(
            r"G_T = \frac{(N − m)·T}{T_{unit}}",
            rf"\frac{{{gain.needed}·{n(life)}}}{{{n(gain.unit.mean_life())}}}",
            {"G_T": N_("the gain in MTTF")}
            | legends.GROUP
            | legends.THRESHOLD_LIFE
            | {"T_{unit}": N_("the MTTF of one unit, h")},
        )
        label = _("Gain in MTTF from redundancy")
        yield Value("life_gain", label, gain.in_life(life), PLAIN, formula, Method.APPROXIMATION)
    # Early on a simulated Q is only bounded, and a ratio with it would say little.
    if not tree.is_simulated:
        law = tree.law()
        formula = Formula(
            r"G_Q = \frac{1 − p(t)^{N − m}}{Q(t)}",
            rf"\frac{{{n(gain.bare_failure(t0))}}}{{{n(law.failure(t0))}}}",
            {"G_Q": N_("the gain in the probability of failure")}
            | legends.UNIT_PFO
            | legends.TIME
            | legends.GROUP
            | {"Q(t)": N_("the probability that the array has failed by the time t")},
        )
        label = _("Gain in failure probability over {time}")
        label = label.format(time=format_quantity(t0, HOURS, digits=9))
        yield Value(
            "failure_gain", label, gain.in_failure(law, t0), PLAIN, formula, method_of(tree)
        )


def _levels_table(study: Study, array: Array) -> Table:
    names, labels = {unit.id: unit.name for unit in study.units}, captions(ArrayLevel)

    def filling(level: ArrayLevel, slot: str) -> str | None:
        name, reserve = names.get(getattr(level, slot)), reserve_name(level.reserve_of(slot))
        return f"{name} ({reserve})" if name is not None and reserve else name

    columns = [
        Column("level", _("Level")),
        Column("count", _("Units"), PIECES),
        Column("allowed", _("May fail"), PIECES),
        *(Column(slot, _(labels[slot].label)) for slot in array.slot_names),
    ]
    rows: list[list[Cell]] = [
        [
            level.name,
            level.count,
            level.allowed if array.criteria.by_levels else None,
            *(filling(level, slot) for slot in array.slot_names),
        ]
        for level in array.levels
    ]
    if any(level.common_cause for level in array.levels):
        columns.append(Column("common_cause", _(labels["common_cause"].label), PERCENT))
        rows = [[*row, level.common_cause] for row, level in zip(rows, array.levels, strict=True)]
    return Table("levels", _("Levels of the array"), columns, rows)
