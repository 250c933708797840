"""P(t) of each kind of law as a formula, and with the numbers put in."""

import math

from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula
from workbench.laws import (
    DM,
    DN,
    ChannelPool,
    Exponential,
    GeneralisedExponential,
    Law,
    Mixture,
    Redundant,
    Series,
    Weibull,
)

_LONGEST_PRODUCT = 6


def survival_formula(law: Law, t: float) -> Formula:
    match law:
        case Exponential():
            return Formula("P(t) = exp(−λ·t)", f"exp(−{n(law.rate)}·{n(t)})")
        case Weibull():
            return Formula(
                r"P(t) = exp(−(\frac{t}{η})^β)",
                rf"exp(−(\frac{{{n(t)}}}{{{n(law.scale)}}})^{{{n(law.shape)}}})",
            )
        case DN():
            return Formula("P(t) = " + _dn("μ", "ν", "t"), _dn(n(law.mean), n(law.cv), n(t)))
        case DM():
            return Formula("P(t) = " + _dm("μ", "ν", "t"), _dm(n(law.median), n(law.cv), n(t)))
        case GeneralisedExponential():
            return Formula(
                "P(t) = " + _generalised("r", "T", "t"),
                _generalised(n(law.ratio), n(law.mean), n(t)),
            )
        case Mixture():
            first, second = n(law.first.survival(t)), n(law.second.survival(t))
            return Formula(
                "P(t) = w·P_1(t) + (1 − w)·P_2(t)",
                f"{n(law.weight)}·{first} + {n(1 - law.weight)}·{second}",
            )
        case Redundant():
            unit = law.unit.curves(t)
            return Formula(
                "P(t) = " + _binomial("N", "m", "p(t)", "(1 − p(t))"),
                _binomial(
                    str(law.total), str(law.allowed), n(unit.survival), f"({n(unit.failure)})"
                ),
            )
        case ChannelPool():
            return Formula(
                "P(t) = ∑_{k=0}^{ΔN} {Pr(K(t) = k)}",
                f"∑_{{k=0}}^{{{law.allowed}}} {{Pr(K({n(t)}) = k)}}",
            )
        case Series() if len(law.laws) == 1 and law.counts == (1,):
            return survival_formula(law.laws[0], t)
        case Series() if len(law.laws) <= _LONGEST_PRODUCT:
            factors = (
                n(each.survival(t)) + ("" if count == 1 else f"^{{{n(count)}}}")
                for each, count in zip(law.laws, law.counts, strict=True)
            )
            return Formula("P(t) = ∏_i {P_i(t)^{n_i}}", "·".join(factors))
    return Formula("P(t) = exp(−H(t))", f"exp(−{n(abs(law.log_survival(t)))})")


def mean_formula(law: Law) -> Formula:
    if isinstance(law, Exponential) and law.rate:
        return Formula(r"T_0 = \frac{1}{λ}", rf"\frac{{1}}{{{n(law.rate)}}}")
    return Formula("T_0 = ∫_0^∞ {P(t) dt}")


def gamma_formula(law: Law, gamma: float, life: float) -> Formula:
    if isinstance(law, Exponential) and law.rate:
        return Formula(r"T_γ = \frac{−ln γ}{λ}", rf"\frac{{−ln {n(gamma)}}}{{{n(law.rate)}}}")
    return Formula("P(T_γ) = γ", f"P({n(life)}) = {n(gamma)}" if math.isfinite(life) else "")


def _dm(mean: str, cv: str, t: str) -> str:
    return rf"Φ(\frac{{{mean} − {t}}}{{{cv}·\sqrt{{{mean}·{t}}}}})"


def _dn(mean: str, cv: str, t: str) -> str:
    late = rf"Φ(−\frac{{{mean} + {t}}}{{{cv}·\sqrt{{{mean}·{t}}}}})"
    return rf"{_dm(mean, cv, t)} − exp(\frac{{2}}{{{cv}^2}})·{late}"


def _generalised(ratio: str, mean: str, t: str) -> str:
    first = rf"(1 − {ratio})·exp(−\frac{{2·{t}}}{{{mean}}})"
    return rf"{first} + {ratio}·exp(−\frac{{2·{ratio}·{t}}}{{(1 + {ratio})·{mean}}})"


def _binomial(total: str, allowed: str, works: str, fails: str) -> str:
    return f"∑_{{k=0}}^{{{allowed}}} {{C_{{{total}}}^k·{fails}^k·{works}^{{{total}−k}}}}"
