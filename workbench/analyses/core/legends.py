"""The symbols that mean the same in the formulas of several analyses. Join them with `|`."""

from workbench.common.i18n import N_

TIME = {"t": N_("the operating time, h")}
PFO = {"P(t)": N_("the probability of failure-free operation (PFO) over the time t")}
UNIT_PFO = {"p(t)": N_("the PFO of one unit")}
PIECE_FAILURE = {"Q": N_("the probability that one piece has failed by the time in brackets")}
PROBABILITY = {"Pr": N_("the probability of the event in brackets")}

GAMMA = {"γ": N_("the probability of outliving the gamma-percent life")}
GAMMA_LIFE = {"T_γ": N_("the gamma-percent life, h")}
MEAN_LIFE = {"T": N_("the MTTF, h")}
THRESHOLD_LIFE = {"T": N_("the MTTF by threshold, h")}
ASSIGNED_LIFE = {"T": N_("the assigned life, h")}
SERVICE_LIFE = {"T": N_("the service life, h")}

RATE = {"λ": N_("the failure rate, 1/h")}
WEIBULL = {"η": N_("the Weibull scale, h"), "β": N_("the Weibull shape")}
DIFFUSION = {"μ": N_("the scale of the diffusion law, h"), "ν": N_("the coefficient of variation")}

GROUP = {
    "N": N_("the number of units in the group"),
    "m": N_("the number of units that may fail"),
}
PIECES_OF_TYPE = {"n_i": N_("the number of pieces of type i")}
FAILURES_BY_TYPE = {
    "N_i": N_("the number of pieces of type i"),
    "Q_i(t)": N_("the probability that a piece of type i has failed by the time t"),
}
FAILED_MODULES = {"d": N_("the number of failed modules")}
UTILISATION = {"K": N_("the coefficient of technical utilisation")}

CHANNELS = {"N_0": N_("the number of channels in the array")}
ALLOWED_CHANNELS = {"ΔN": N_("the number of channels that may fail")}
SHARE_OUT = {"x": N_("the share of channels out")}
EXPECTED_SHARE_OUT = {"x(T)": N_("the expected share of channels out by the time T")}
PHASE_BITS = {"b": N_("the number of bits of a phase shifter")}
SIDE_LOBE_RISE = {"Δ": N_("the rise of the side lobes, dB")}
SIDE_LOBE_CUBIC = {"S_1, S_2, S_3": N_("the coefficients of the side-lobe cubic")}
