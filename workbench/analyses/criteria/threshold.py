"""The mean by threshold under each criterion, as a value with its formula."""

import numpy as np

from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula, Method, Value
from workbench.arrays.criteria import ByUnits, ChannelCount, SideLobes, TransmitRange, TwoWayRange
from workbench.arrays.layout import Path
from workbench.arrays.tree import Tree
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.parts.part import Model


def threshold_value(tree: Tree, model: Model | None = None) -> Value:
    life, label = tree.threshold_life(), _("Mean life by threshold")
    formula = None if life is None else _formula(tree, life)
    return Value("threshold_life", label, life, HOURS, formula, Method.APPROXIMATION, model)


def _formula(tree: Tree, life: float) -> Formula:
    match criterion := tree.governing:
        case ByUnits():
            allowed, total = criterion.allowed_units(tree), tree.levels[0].count
            return Formula(
                r"p(T) = 1 − \frac{m + 1}{N}",
                rf"p({n(life)}) = 1 − \frac{{{allowed} + 1}}{{{total}}}",
            )
        case ChannelCount():
            return Formula(
                r"x(T) = \frac{ΔN + 1}{N_0}",
                rf"x({n(life)}) = \frac{{{criterion.allowed} + 1}}{{{tree.channels}}}",
            )
        case TransmitRange():
            return Formula(
                "(1 − x(T))^2 = (1 − d)^4",
                f"(1 − {n(criterion.fraction(tree))})^2 = (1 − {n(criterion.loss)})^4",
            )
        case TwoWayRange():
            transmit, receive = (
                n(1 - float(criterion.live(tree, path, np.array([life]))[0]))
                for path in (Path.TRANSMIT, Path.RECEIVE)
            )
            expected = "x = 1 − ∏_i {P_i}" if criterion.form == "product" else "x = ∑_i {Q_i}"
            return Formula(
                "(1 − x_{tx}(T))^2·(1 − x_{rx}(T)) = (1 − d)^4, " + expected,
                f"(1 − {transmit})^2·(1 − {receive}) = (1 − {n(criterion.loss)})^4",
            )
        case SideLobes():
            x = n(criterion.limit)
            s1, s2, s3 = (f"({n(s)})" if s < 0 else n(s) for s in criterion.coefficients)
            return Formula(
                "20·lg(1 + S_1·x(T) − S_2·x(T)^2 + S_3·x(T)^3) = Δ",
                f"20·lg(1 + {s1}·{x} − {s2}·{x}^2 + {s3}·{x}^3) = {n(criterion.rise)}",
            )
    raise TypeError(criterion)
