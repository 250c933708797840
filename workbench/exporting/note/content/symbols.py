"""What the symbols of the formulas mean. One letter may mean different things in two topics."""

import re

from workbench.common.i18n import N_, _

_COMMON = {
    "P(t)": N_("the probability of failure-free operation (PFO) over the time t"),
    "t": N_("the operating time, h"),
    "T_γ": N_("the gamma-percent life, h"),
    "γ": N_("the probability of outliving the gamma-percent life"),
    "Pr": N_("the probability of the event in brackets"),
    "Q": N_("the probability that one piece has failed by the time in brackets"),
}
_LIFE = {
    "T_0": N_("the mean life by integral, h"),
    "Λ": N_("the total failure rate, 1/h"),
    "λ": N_("the failure rate, 1/h"),
    "n_i": N_("the number of pieces of type i"),
    "λ_i": N_("the failure rate of one piece of type i, 1/h"),
    "λ_{s,i}": N_("the rate of sudden failures of one piece of type i, 1/h"),
    "β_i": N_("the Weibull shape of type i"),
    "η_i": N_("the Weibull scale of type i, which is its Weibull mean divided by Γ(1 + 1/β), h"),
    "P_{DN}": N_("the PFO under the DN law"),
    "μ_i": N_("the DN mean of type i, h"),
    "ν_i": N_("the coefficient of variation of type i"),
    "K_i": N_("the factor by which the conditions multiply the rate of type i"),
    "H_i": N_("the cumulative hazard of wear of type i"),
    "d": N_("the share of the time switched on"),
    "L": N_("the life factor"),
    "η": N_("the Weibull scale, h"),
    "β": N_("the Weibull shape"),
    "μ": N_("the scale of the diffusion law, h"),
    "ν": N_("the coefficient of variation"),
    "Φ": N_("the standard normal distribution function"),
    "w": N_("the share of the first law in the mixture"),
    "r": N_("the ratio of the generalised exponential law"),
    "P_i(t)": N_("the PFO of one piece of type i"),
    "H(t)": N_("the cumulative hazard"),
    "N": N_("the number of units in the group"),
    "m": N_("the number of units that may fail"),
    "p(t)": N_("the PFO of one unit"),
    "C_{N}^k": N_("the binomial coefficient"),
    "ΔN": N_("the number of channels that may fail"),
    "K(t)": N_("the number of channels out by the time t, with those under a failed unit"),
    "N_0": N_("the number of channels in the array"),
    "x(T)": N_("the expected share of channels out by the time T"),
}
_MEAN = N_("the mean life, h")
_PIECES = N_("the number of pieces in use")
_UTILISATION = N_("the coefficient of technical utilisation")
_FACILITY = {
    "T": N_("the service life, h"),
    r"\bar{n}": N_("the mean number of failures in the service life"),
    r"\bar{C}": N_("the mean cost over the service life"),
    r"\bar{τ}": N_("the mean downtime over the service life, h"),
    "m_j": N_("the count in trial j"),
    "N": N_("the number of trials"),
}
_BY_KIND = {
    "unit": _LIFE | {"T": _MEAN},
    "array": _LIFE | {"T": N_("the mean life by threshold, h")},
    "station": _LIFE,
    "spares": {
        "ε": N_("the number of intervals in the assigned life"),
        "T": N_("the assigned life, h"),
        "Z": N_("the expected failures in one interval, plus one"),
        "Z_T": N_("the same figure for the assigned life"),
        "N": _PIECES,
        "S": N_("the stock of spares"),
        "X": N_("the number of failed pieces"),
        "π": N_("the required sufficiency of the stock"),
        "R": N_("the expected number of replacements"),
        "M(T)": N_("the renewal function: the expected replacements of one piece by the time T"),
    },
    "availability": {
        "T_0": N_("the mean time between failures, h"),
        "T_j": N_("the mean time between failures of group j, h"),
        "T_r": N_("the mean restoration time, h"),
        "t_j": N_("the mean restoration time of group j, h"),
        "A": N_("the availability"),
    },
    "period": {
        "τ": N_("the service period, h"),
        "L": N_("the downtime or the cost per hour of operation"),
        "p": N_("the planned time or cost per channel"),
        "r": N_("the time or cost of an emergency repair"),
        "N": _PIECES,
        "K": _UTILISATION,
    },
    "service": {
        "K": _UTILISATION,
        "K_i": N_("the utilisation of one unit of type i"),
        "T_i": N_("the mean life of a unit of type i, h"),
        "τ": N_("the mean service time, h"),
        "P": N_("the probability that the array works when its units work with these chances"),
    },
    "strategy": {
        "N_i": N_("the number of pieces of type i"),
        "Q_i(t)": N_("the probability that a piece of type i has failed by the time t"),
        "d": N_("the number of failed modules"),
    },
    "log": {
        "τ": N_("the operating time from now on, h"),
        "d": N_("the number of failed modules"),
        "τ_γ": N_("the gamma-percent residual life, h"),
    },
    "life_data": {
        "T": _MEAN,
        "η": _LIFE["η"],
        "β": _LIFE["β"],
        "Γ": N_("the gamma function"),
        "L": N_("the likelihood"),
        "t_i": N_("the operating time of item i, h"),
        "r": N_("the number of failures"),
    },
    "facility": {
        "T": _FACILITY["T"],
        "n_i": N_("the expected failures of element i in the service life"),
        "C_i": N_("the cost of one failure of element i"),
        "τ_i": N_("the downtime of one failure of element i, h"),
        "E": N_("the set of maintained elements"),
    },
    "uncertainty": {
        "p": N_("the chance that the requirement is met"),
        "m": N_("the number of the draws that meet it"),
        "n": N_("the number of draws"),
    },
    "facility-simulation": _FACILITY,
    "facility-search": _FACILITY,
}


def meanings(kind: str, formula: str) -> list[tuple[str, str]]:
    """The known symbols of a formula with their meanings, in the order of their appearance."""
    found = []
    for symbol, meaning in (_COMMON | _BY_KIND.get(kind, {})).items():
        alone = rf"(?<![A-Za-zΔ\\_])(?<!_\{{){re.escape(symbol)}(?![A-Za-z_])"
        if match := re.search(alone, formula):
            found.append((match.start(), symbol, _(meaning)))
    return [(symbol, meaning) for _at, symbol, meaning in sorted(found)]
