"""The law of an array that must keep all its rules."""

from collections.abc import Sequence

from workbench.arrays.layout import Layout
from workbench.arrays.rules import Rule, TwoWay
from workbench.errors import InputError
from workbench.i18n import _
from workbench.laws import Law


def joint_law(rules: Sequence[Rule], layout: Layout) -> Law:
    if len(rules) == 1 and not isinstance(rules[0], TwoWay):
        return rules[0].law(layout)
    raise InputError(_("These criteria cannot be combined yet."))
