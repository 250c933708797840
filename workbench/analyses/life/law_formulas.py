"""P(t) of each kind of law as a formula, and with the numbers put in."""

import math

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula
from workbench.common.i18n import N_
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
from workbench.laws.reserved import Reserved

_LONGEST_PRODUCT = 6
_PFO = legends.PFO | legends.TIME
_DIFFUSION = _PFO | {"Φ": N_("the standard normal distribution function")} | legends.DIFFUSION
_MEAN = {"T_1": N_("the MTTF, h")}
_MIXTURE = {
    "w": N_("the share of the first law in the mixture"),
    "P_1(t), P_2(t)": N_("the PFO under the first and the second law"),
}
_POOL = {"K(t)": N_("the number of channels out by the time t, with those under a failed unit")}


def survival_formula(law: Law, t: float) -> Formula:
    match law:
        case Exponential():
            return Formula("P(t) = exp(−λ·t)", f"exp(−{n(law.rate)}·{n(t)})", _PFO | legends.RATE)
        case Weibull():
            return Formula(
                r"P(t) = exp(−(\frac{t}{η})^β)",
                rf"exp(−(\frac{{{n(t)}}}{{{n(law.scale)}}})^{{{n(law.shape)}}})",
                _PFO | legends.WEIBULL,
            )
        case DN():
            return Formula(
                "P(t) = " + _dn("μ", "ν", "t"), _dn(n(law.mean), n(law.cv), n(t)), _DIFFUSION
            )
        case DM():
            return Formula(
                "P(t) = " + _dm("μ", "ν", "t"), _dm(n(law.median), n(law.cv), n(t)), _DIFFUSION
            )
        case GeneralisedExponential():
            return Formula(
                "P(t) = " + _generalised("r", "T", "t"),
                _generalised(n(law.ratio), n(law.mean), n(t)),
                _PFO
                | {"r": N_("the ratio of the generalised exponential law")}
                | legends.MEAN_LIFE,
            )
        case Mixture():
            first, second = n(law.first.survival(t)), n(law.second.survival(t))
            return Formula(
                "P(t) = w·P_1(t) + (1 − w)·P_2(t)",
                f"{n(law.weight)}·{first} + {n(1 - law.weight)}·{second}",
                _PFO | _MIXTURE,
            )
        case Reserved():
            return survival_formula(law.group, t)
        case Redundant():
            unit = law.unit.curves(t)
            return Formula(
                "P(t) = " + _binomial("N", "m", "p(t)", "(1 − p(t))"),
                _binomial(
                    str(law.total), str(law.allowed), n(unit.survival), f"({n(unit.failure)})"
                ),
                _PFO
                | legends.GROUP
                | {"C_{N}^k": N_("the binomial coefficient")}
                | legends.UNIT_PFO,
            )
        case ChannelPool():
            return Formula(
                "P(t) = ∑_{k=0}^{ΔN} {Pr(K(t) = k)}",
                f"∑_{{k=0}}^{{{law.allowed}}} {{Pr(K({n(t)}) = k)}}",
                _PFO | legends.ALLOWED_CHANNELS | legends.PROBABILITY | _POOL,
            )
        case Series() if len(law.laws) == 1 and law.counts == (1,):
            return survival_formula(law.laws[0], t)
        case Series() if len(law.laws) <= _LONGEST_PRODUCT:
            factors = (
                n(each.survival(t)) + ("" if count == 1 else f"^{{{n(count)}}}")
                for each, count in zip(law.laws, law.counts, strict=True)
            )
            return Formula(
                "P(t) = ∏_i {P_i(t)^{n_i}}",
                "·".join(factors),
                _PFO | {"P_i(t)": N_("the PFO of one piece of type i")} | legends.PIECES_OF_TYPE,
            )
    return Formula(
        "P(t) = exp(−H(t))",
        f"exp(−{n(abs(law.log_survival(t)))})",
        _PFO | {"H(t)": N_("the cumulative hazard")},
    )


def mean_formula(law: Law) -> Formula:
    if isinstance(law, Exponential) and law.rate:
        return Formula(r"T_1 = \frac{1}{λ}", rf"\frac{{1}}{{{n(law.rate)}}}", _MEAN | legends.RATE)
    return Formula("T_1 = ∫_0^∞ {P(t) dt}", legend=_MEAN | _PFO)


def gamma_formula(law: Law, gamma: float, life: float) -> Formula:
    if isinstance(law, Exponential) and law.rate:
        return Formula(
            r"T_γ = \frac{−ln γ}{λ}",
            rf"\frac{{−ln {n(gamma)}}}{{{n(law.rate)}}}",
            legends.GAMMA_LIFE | legends.GAMMA | legends.RATE,
        )
    return Formula(
        "P(T_γ) = γ",
        f"P({n(life)}) = {n(gamma)}" if math.isfinite(life) else "",
        legends.PFO | legends.GAMMA_LIFE | legends.GAMMA,
    )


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
