"""Mean life against the failure rates of the channel modules and of the supplies."""

from dataclasses import dataclass

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Norm
from workbench.analyses.core.section import Section, explanation
from workbench.analyses.nomograms.allowance import other_limits
from workbench.analyses.nomograms.subject import Subject, finite, own_label, working_point
from workbench.arrays.layout import in_series
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.numerals import format_exact
from workbench.laws.reserved import working_pieces

_FACTORS = (2.0 ** np.linspace(-3, 3, 13)).tolist()
_SUPPLY_FAMILY = (0.5, 2, 4)


@dataclass(frozen=True)
class _Slots:
    """The units whose hazard is scaled together, as (level, slot)."""

    places: list[tuple[int, str]]

    def scaled(self, tree: Tree, factor: float) -> Tree:
        for level, slot in self.places if factor != 1 else ():
            tree = tree.scaled(level, slot, factor)
        return tree

    def rate(self, tree: Tree) -> float:
        laws = [working_pieces(tree.levels[level].laws[slot]) for level, slot in self.places]
        return 1 / in_series(laws).mean_life()


def section(subject: Subject) -> Section:
    tree = subject.tree
    slots = [(at, slot) for at, level in enumerate(tree.levels) for slot in level.laws]
    modules = _Slots([at for at in slots if at[0] == subject.lowest and "module" in at[1]])
    supplies = _Slots([at for at in slots if "supply" in at[1]])
    charts = []
    statements = [
        explanation(
            _(
                "A rate here is 1 / MTTF. It is varied by multiplying the unit's hazard at all "
                "times. The supplies' rate is that of all the supplies that one channel depends "
                "on."
            )
        )
    ]
    if any(slot.reserve.total > 1 for slot in subject.array.slots()):
        text = _("In a position of several pieces, the rate is that of its working pieces.")
        statements.append(explanation(text))
    if modules.rate(tree):
        family = other_limits(tree)
        if supplies.rate(tree):
            family = {
                _("Supplies × {factor}").format(factor=format_exact(k)): supplies.scaled(tree, k)
                for k in _SUPPLY_FAMILY
            }
        names = _("MTTF against the channel's rate"), _("Channel rate")
        label = _("Rate of the channel module")
        charts.append(_chart(subject, "life_by_channel_rate", names, label, modules, family))
    if supplies.rate(tree):
        names = _("MTTF against the supplies' rate"), _("Supply rate")
        label, family = _("Rate of the supplies"), other_limits(tree)
        charts.append(_chart(subject, "life_by_supply_rate", names, label, supplies, family))
    else:
        statements.append(explanation(_("This array has no supplies that can fail.")))
    return Section(charts=charts, statements=statements)


def _chart(
    subject: Subject,
    key: str,
    names: tuple[str, str],
    label: str,
    slots: _Slots,
    family: dict[str, Tree],
) -> Chart:
    own = subject.tree
    # Each point may then cost a simulation.
    factors = _FACTORS[::3] if own.peak and subject.threshold_life is None else _FACTORS
    rates = np.array([slots.rate(slots.scaled(own, factor)) for factor in factors])
    curves = []
    for look, (name, tree) in enumerate({own_label(): own, **family}.items()):
        checkpoint()
        lives = [subject.mean_of(slots.scaled(tree, factor)) for factor in factors]
        curves.append(finite(name, rates, np.array(lives), look))
    rate = slots.rate(own)
    norm = Norm(_("Rate / the study's rate"), rate)
    return Chart(
        key,
        *names,
        Axis(label, PER_MILLION_HOURS, logarithmic=True, norm=norm),
        subject.mean_axis(by_integral=subject.threshold_life is None),
        [*curves, working_point(rate, subject.mean_of(own))],
    )
