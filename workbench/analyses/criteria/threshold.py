"""The MTTF by threshold under each criterion, as a value with its formula."""

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula, Method, Value
from workbench.arrays.criteria import ByUnits, ChannelCount, SideLobes, TransmitRange, TwoWayRange
from workbench.arrays.layout import Path
from workbench.arrays.tree import Tree
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS
from workbench.parts.part import Model

_RANGE_LOSS = {"δ_R": N_("the allowed loss of range, as a share of the range")}
_PATHS = {
    "x_{tx}(T)": N_("the expected share of transmit channels out by the time T"),
    "x_{rx}(T)": N_("the expected share of receive channels out by the time T"),
}
_PATH_SHARE = {"x": N_("either of these shares")}
_PATH_PFO = {"P_i": N_("the PFO of unit i of those that a channel of the path depends on")}
_PATH_FAILURE = {
    "Q_i": N_("the probability of failure of unit i of those that a channel of the path depends on")
}


def threshold_value(tree: Tree, model: Model | None = None) -> Value:
    life, label = tree.threshold_life(), _("Approximate MTTF, by threshold")
    formula = None if life is None else _formula(tree, life)
    return Value("threshold_life", label, life, HOURS, formula, Method.APPROXIMATION, model)


def _formula(tree: Tree, life: float) -> Formula:
    match criterion := tree.governing:
        case ByUnits():
            allowed, total = criterion.allowed_units(tree), tree.levels[0].count
            return Formula(
                r"p(T) = 1 − \frac{m + 1}{N}",
                rf"p({n(life)}) = 1 − \frac{{{allowed} + 1}}{{{total}}}",
                legends.UNIT_PFO | legends.THRESHOLD_LIFE | legends.GROUP,
            )
        case ChannelCount():
            return Formula(
                r"x(T) = \frac{ΔN + 1}{N_0}",
                rf"x({n(life)}) = \frac{{{criterion.allowed} + 1}}{{{tree.channels}}}",
                legends.EXPECTED_SHARE_OUT
                | legends.THRESHOLD_LIFE
                | legends.ALLOWED_CHANNELS
                | legends.CHANNELS,
            )
        case TransmitRange():
            return Formula(
                "(1 − x(T))^2 = (1 − δ_R)^4",
                f"(1 − {n(criterion.fraction(tree))})^2 = (1 − {n(criterion.loss)})^4",
                legends.EXPECTED_SHARE_OUT | legends.THRESHOLD_LIFE | _RANGE_LOSS,
            )
        case TwoWayRange():
            transmit, receive = (
                n(1 - float(criterion.live(tree, path, np.array([life]))[0]))
                for path in (Path.TRANSMIT, Path.RECEIVE)
            )
            expected = "x = 1 − ∏_i {P_i}" if criterion.form == "product" else "x = ∑_i {Q_i}"
            of_unit = _PATH_PFO if criterion.form == "product" else _PATH_FAILURE
            return Formula(
                "(1 − x_{tx}(T))^2·(1 − x_{rx}(T)) = (1 − δ_R)^4, " + expected,
                f"(1 − {transmit})^2·(1 − {receive}) = (1 − {n(criterion.loss)})^4",
                _PATHS | legends.THRESHOLD_LIFE | _RANGE_LOSS | _PATH_SHARE | of_unit,
            )
        case SideLobes():
            x = n(criterion.limit)
            s1, s2, s3 = (f"({n(s)})" if s < 0 else n(s) for s in criterion.coefficients)
            return Formula(
                "20·lg(1 + S_1·x(T) − S_2·x(T)^2 + S_3·x(T)^3) = Δ",
                f"20·lg(1 + {s1}·{x} − {s2}·{x}^2 + {s3}·{x}^3) = {n(criterion.rise)}",
                legends.SIDE_LOBE_CUBIC
                | legends.EXPECTED_SHARE_OUT
                | legends.THRESHOLD_LIFE
                | legends.SIDE_LOBE_RISE,
            )
    raise TypeError(criterion)
