"""The criteria page: which criterion governs, and what each one allows."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.criteria.decline import range_part, side_lobe_part
from workbench.analyses.criteria.peak import peak_part
from workbench.analyses.criteria.subarray_approximation import approximation_part
from workbench.analyses.criteria.threshold import threshold_value
from workbench.analyses.life.law_formulas import gamma_formula
from workbench.analyses.life.life_results import from_new, gamma_key, gamma_label
from workbench.analyses.life.methods import marked, method_notices
from workbench.arrays.criteria import (
    ChannelCount,
    CountLike,
    Criterion,
    DigitalSubarrays,
    PeakLevel,
    SideLobes,
    TransmitRange,
    TwoWayRange,
)
from workbench.arrays.tree import Tree
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, HOURS, PERCENT, PIECES
from workbench.common.numerals import format_quantity
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study


def criteria_section(study: Study, array: Array) -> Section:
    tree, gamma = array_tree(study, array, None), study.settings.gamma
    law = array_law(study, array, None)
    life, median = law.gamma_life([gamma, 0.5]).tolist()
    label = from_new(gamma_label(gamma))
    value = Value(gamma_key(gamma), label, life, HOURS, gamma_formula(law, gamma, life))
    alone = map(tree.alone, tree.criteria)
    lives = [life if each is tree else each.law().gamma_life(gamma) for each in alone]
    statements = list(_findings(tree, gamma, lives))
    if models_of(study) != (None,):
        text = _("Parts lists follow the design model, {model}.")
        statements.append(
            assumption(text.format(model=study.settings.model.label), is_study_wide=True)
        )
    head = Section(
        values=[marked(value, tree), threshold_value(tree)],
        tables=[_table(tree, gamma, lives)],
        statements=statements,
        notices=list(method_notices(tree, array.place)),
    )
    end = 2 * min(median, tree.threshold_life() or float("inf"))
    parts = [
        head,
        peak_part(tree, array),
        approximation_part(replace(tree, nested=False) if tree.nested else tree, array, gamma),
        range_part(tree, array, end),
        side_lobe_part(tree, array, end),
    ]
    return Section(
        values=[each for part in parts for each in part.values],
        tables=[each for part in parts for each in part.tables],
        charts=[each for part in parts for each in part.charts],
        notices=[each for part in parts for each in part.notices],
        statements=[each for part in parts for each in part.statements],
    )


def _findings(tree: Tree, gamma: float, lives: list[float]) -> Iterator[Statement]:
    governing, life = tree.governing, tree.threshold_life()
    if len(tree.criteria) == 1:
        text = _("“{criterion}” is the only criterion that is on, so it governs.")
    elif all(each.threshold_life(tree) is not None for each in tree.criteria):
        text = _("“{criterion}” governs: its approximate MTTF is the shortest.")
    else:
        text = _("“{criterion}” governs: its median life is the shortest.")
    yield finding(text.format(criterion=governing.label))
    if life is not None:
        yield explanation(
            _("The approximate MTTF only ranks the criteria. No requirement is judged by it.")
        )
    elif governing != tree.peak:
        yield explanation(
            _(
                "It has no MTTF by threshold. That figure is taken at the top level, and does not "
                "exist when the array outlasts all but the last of the units there."
            )
        )
    if min(lives) < lives[tree.criteria.index(governing)] * (1 - 1e-9):
        text = _("By the {life}, however, “{criterion}” comes first.")
        first = tree.criteria[lives.index(min(lives))]
        yield finding(text.format(life=gamma_label(gamma), criterion=first.label))
    if len(tree.rules) > 1:
        yield explanation(
            _(
                "More than one criterion can be the first to be met, so the array's life is "
                "shorter than under any one of them."
            )
        )
    if not tree.layout.is_one_path and any(isinstance(c, TwoWayRange) for c in tree.criteria):
        yield explanation(
            _(
                "For the two-way range, x and ΔN are those of equal losses on both paths. The "
                "curve counts each path by itself."
            )
        )
    if any(isinstance(c, TwoWayRange) and c.form == "additive" for c in tree.criteria):
        yield explanation(
            _(
                "The sum form changes the MTTF by threshold and the expected loss of range. The "
                "exact curve counts the channels themselves, and is the same in both forms."
            )
        )


def _limit(criterion: Criterion, tree: Tree) -> str:
    match criterion:
        case ChannelCount():
            text = _("{allowed} may fail among {total}")
            return text.format(allowed=criterion.allowed, total=tree.channels)
        case TransmitRange() | TwoWayRange():
            return format_quantity(criterion.loss, PERCENT)
        case SideLobes():
            return "+" + format_quantity(criterion.rise, DECIBELS)
        case PeakLevel():
            return format_quantity(criterion.level, DECIBELS)
        case DigitalSubarrays():
            text = _("may fail: {m_g} in a subarray, and subarrays: {m_s}")
            return text.format(m_g=criterion.allowed_in_subarray, m_s=criterion.allowed_subarrays)
    return " × ".join(f"{level.count}/{level.allowed}" for level in tree.levels)


def _table(tree: Tree, gamma: float, lives: list[float]) -> Table:
    columns = [
        Column("criterion", _("Criterion")),
        Column("limit", _("Limit")),
        Column("fraction", _("Channels out x"), PERCENT),
        Column("allowed", _("May fail ΔN"), PIECES),
        Column("threshold_life", _("Approximate MTTF"), HOURS),
        Column("gamma_life", gamma_label(gamma), HOURS),
    ]
    rows: list[list[Cell]] = []
    for each, life in zip(tree.criteria, lives, strict=True):
        threshold = each.threshold_life(tree)
        out: list[Cell] = [None if threshold is None else tree.path_law.failure(threshold), None]
        if isinstance(each, CountLike):
            out = [each.fraction(tree), each.allowed_channels(tree)]
        rows.append([each.label, _limit(each, tree), *out, threshold, life])
    governing = [tree.criteria.index(tree.governing)]
    return Table("criteria", _("Each criterion by itself"), columns, rows, governing)
