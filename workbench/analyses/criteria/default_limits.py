"""Warns where a limit that was probably never typed decides an array's life."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.life.life_results import gamma_label
from workbench.arrays.tree import Tree
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.study.editing.default_limits import default_limits_text, is_untouched
from workbench.study.schema.arrays import Array

# Beyond the error of a simulated curve.
_CLEARLY_SHORTER = 0.9


def default_limit_notices(tree: Tree, array: Array, gamma: float) -> Iterator[Notice]:
    limits = {each: default_limits_text(array, f"by_{each.key}") for each in tree.criteria}
    # Two such criteria would each hide the other's effect, so all are left out together.
    meant = tuple(each for each, text in limits.items() if not text)
    for criterion, listed in limits.items():
        if not listed:
            continue
        tick = f"by_{criterion.key}"
        place = (*array.place, "criteria", tick)
        if tick != "by_levels" and is_untouched(array, tick):
            text = _(
                "“{criterion}” still allows no failure, so the first one fails the array. "
                "Type its limit."
            )
            yield Notice(Severity.WARNING, text.format(criterion=criterion.label), place)
        elif others := meant or tuple(each for each in tree.criteria if each != criterion):
            life = tree.alone(criterion).law().gamma_life(gamma)
            rest = replace(tree, criteria=others, nested=False).law().gamma_life(gamma)
            if life < _CLEARLY_SHORTER * rest:
                text = _(
                    "“{criterion}” is on too, with default limits ({limits}). It cuts the {label} "
                    "from {without} to {life}. If that is not meant, switch it off or type its "
                    "limits."
                ).format(
                    criterion=criterion.label,
                    limits=listed,
                    label=gamma_label(gamma),
                    without=format_quantity(rest, HOURS),
                    life=format_quantity(tree.law().gamma_life(gamma), HOURS),
                )
                yield Notice(Severity.WARNING, text, place)
