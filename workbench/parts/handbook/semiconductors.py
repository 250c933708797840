"""Section 6: diodes, transistors and optoelectronics."""

import math
from collections.abc import Iterator, Mapping

from workbench.common.i18n import N_, _
from workbench.parts.handbook.inputs import AMPERE, GIGAHERTZ, WATT, Input, choice, count, ranged
from workbench.parts.handbook.microcircuits import JUNCTIONS
from workbench.parts.handbook.model import (
    Case,
    Defaults,
    Factors,
    Model,
    arrhenius,
    base_by_type,
    only,
)
from workbench.parts.handbook.tables import band, figures

_USE = N_("Application")
_RATED = N_("Rated power")
_OUTPUT = N_("Average output power")
_FREQUENCY = N_("Frequency")
_TYPE = N_("Device type")
_MATCHING = choice("matching", N_("Internal matching"), figures("6.8", "piM"))
_FET_TYPE = choice("type", _TYPE, figures("6.4", "constants")["base"])
_LINEAR_OR_NOT = choice("use", _USE, figures("6.3", "constants")["piA"])
_RF_LIMITS = figures("6.7", "limits")
# The bounds between the two GaAs FET models, which the data gives in words.
GAAS_POWER_FROM_W, _GAAS_POWER_FROM_GHZ, _GAAS_MOST_GHZ = 0.1, 4, 10


def _pi_t(case: Case, celsius: float) -> float:
    return arrhenius(case.table("constants")["B"], celsius)


def _diode_pi_t(case: Case, celsius: float) -> float:
    return arrhenius(case.table("types")[case["type"]]["B"], celsius)


def _reverse_stress(case: Case, fit: Mapping[str, float]) -> float:
    load = case.stress()
    return fit["floor"] if load <= fit["s0"] else float(load ** fit["n"])


def _diode_inputs(defaults: Defaults) -> Iterator[Input]:
    yield choice("contact", N_("Contact construction"), figures("6.1", "piC"))
    if defaults["type"] == "hv_stack_per_junction":
        yield count("junctions", N_("Junctions in the stack"), 1, 1000)


def _diode(case: Case) -> Factors:
    diode = case.table("types")[case["type"]]
    return {
        "λb": diode["base"] * (case["junctions"] if "junctions" in case.inputs else 1),
        "πS": _reverse_stress(case, case.table("piS")) if diode["stressed"] else 1.0,
        "πC": case.table("piC")[case["contact"]],
    }


def _rf_diode_inputs(defaults: Defaults) -> Iterator[Input]:
    if defaults["type"] == "varactor":
        yield choice("use", _USE, figures("6.2", "piA"))
    if defaults["type"] == "pin":
        yield ranged("rated_W", _RATED, WATT, 0.001, figures("6.2", "limits")["pin_max_W"])
    if most := figures("6.2", "max_GHz").get(defaults["type"]):
        yield ranged("GHz", _FREQUENCY, GIGAHERTZ, 0, most)


def _rf_diode(case: Case) -> Factors:
    factors = {"λb": case.table("types")[case["type"]]["base"]}
    case.get("GHz")  # It only bounds the model, but belongs in the working.
    if "use" in case.inputs:
        factors["πA"] = case.table("piA")[case["use"]]
    if "rated_W" in case.inputs:
        fit = case.table("piR")
        factors["πR"] = fit["a"] * math.log(case["rated_W"]) + fit["b"]
        if factors["πR"] < figures("6.2", "limits")["piR_floor"]:
            factors["πR"] = case.table("limits")["piR_floor"]
    return factors


def _bipolar(case: Case) -> Factors:
    fit, rated = case.table("constants"), case["rated_W"]
    return {
        "λb": fit["base"],
        **({"πA": fit["piA"][case["use"]]} if "piA" in fit else {}),
        "πR": fit["piR_floor"] if rated <= fit["piR_W0"] else rated ** fit["piR_n"],
        "πS": fit["piS"][0] * math.exp(fit["piS"][1] * case.stress()),
    }


def _fet(case: Case) -> Factors:
    fit, use, rated = case.table("constants"), case["use"], case.get("rated_W")
    application = fit["piA"][use]
    if rated is not None and use != "linear":
        for least, value in zip(
            case.table("piA_power_from_W"), fit["piA_power_values"], strict=True
        ):
            if rated >= least:
                application = value
    return {"λb": fit["base"][case["type"]], "πA": application}


def _rf_power_inputs(_defaults: Defaults) -> Iterator[Input]:
    limits = _RF_LIMITS["max_W_by_GHz"]
    yield ranged("GHz", _FREQUENCY, GIGAHERTZ, 0.001, limits[-1][0])
    yield ranged("W", _OUTPUT, WATT, 0.001, limits[0][1])
    yield Input("duty_percent", N_("Pulse duty; 100 for continuous wave"), "%", 0, 100)
    yield choice("metal", N_("Metallisation"), figures("6.7", "constants")["metal"])
    yield _MATCHING


def _rf_power_pi_t(case: Case, celsius: float) -> float:
    metal, load = case.table("constants")["metal"][case["metal"]], case.stress(_RF_LIMITS["s_max"])
    scale: float = metal["low"] if load <= 0.4 else metal["slope"] * (load - 0.35)
    return scale * arrhenius(metal["B"], celsius, 373)


def _rf_power(case: Case) -> Factors:
    fit, frequency, duty = case.table("constants"), case["GHz"], case["duty_percent"]
    output = case.within("W", 0.001, band(_RF_LIMITS["max_W_by_GHz"], frequency))
    least, most = _RF_LIMITS["duty_percent_clamp"]
    pulsed = fit["pulse"][0] * min(max(duty, least), most) + fit["pulse"][1]
    return {
        "λb": fit["base"][0] * math.exp(fit["base"][1] * frequency + fit["base"][2] * output),
        "πA": fit["cw"] if duty == 100 else pulsed,
        "πM": case.table("piM")[case["matching"]],
    }


def _gaas_inputs(_defaults: Defaults) -> Iterator[Input]:
    yield ranged("GHz", _FREQUENCY, GIGAHERTZ, 1, _GAAS_MOST_GHZ)
    yield ranged("W", _OUTPUT, WATT, 0, 6)
    yield choice("use", _USE, figures("6.8", "constants")["piA"])
    yield _MATCHING


def _gaas_fet(case: Case) -> Factors:
    fit, frequency, output = case.table("constants"), case["GHz"], case["W"]
    base = fit["small"]
    if output >= GAAS_POWER_FROM_W:
        frequency = case.within("GHz", _GAAS_POWER_FROM_GHZ, _GAAS_MOST_GHZ)
        base = fit["power"][0] * math.exp(fit["power"][1] * frequency + fit["power"][2] * output)
        if output > (most := band(figures("6.8", "tabulated_max_W_by_GHz"), frequency)):
            text = _("At this frequency the handbook's table ends at {most}; its formula is used.")
            case.warn(text.format(most=case.inputs["W"].text(most)))
    return {"λb": base, "πA": fit["piA"][case["use"]], "πM": case.table("piM")[case["matching"]]}


def _thyristor(case: Case) -> Factors:
    fit = case.table("constants")
    rating = case["rated_A"] ** fit["piR_n"]
    return {"λb": fit["base"], "πR": rating, "πS": _reverse_stress(case, fit)}


def _opto_inputs(defaults: Defaults) -> Iterator[Input]:
    family = next(word for word in ("photo", "coupler", "led") if word in defaults["type"])
    yield choice(
        "type", _TYPE, (key for key in figures("6.11", "constants")["base"] if family in key)
    )


MODELS = {
    "6.1": Model(_diode, _diode_inputs, _diode_pi_t, JUNCTIONS),
    "6.2": Model(_rf_diode, _rf_diode_inputs, _diode_pi_t, JUNCTIONS),
    "6.3": Model(
        _bipolar, only(_LINEAR_OR_NOT, ranged("rated_W", _RATED, WATT, 0, 500)), _pi_t, JUNCTIONS
    ),
    "6.4": Model(
        _fet,
        only(_FET_TYPE, _LINEAR_OR_NOT, Input("rated_W", _RATED, WATT, 0, 1e4)),
        _pi_t,
        JUNCTIONS,
    ),
    "6.5": Model(base_by_type, only(), _pi_t, JUNCTIONS),
    "6.6": Model(_bipolar, only(ranged("rated_W", _RATED, WATT, 0, 1)), _pi_t, JUNCTIONS),
    "6.7": Model(_rf_power, _rf_power_inputs, _rf_power_pi_t, tuple(_RF_LIMITS["Tj_C"])),
    "6.8": Model(_gaas_fet, _gaas_inputs, _pi_t, JUNCTIONS),
    "6.9": Model(base_by_type, only(_FET_TYPE), _pi_t, JUNCTIONS),
    "6.10": Model(
        _thyristor,
        only(ranged("rated_A", N_("Rated current"), AMPERE, 0.05, 175)),
        _pi_t,
        JUNCTIONS,
    ),
    "6.11": Model(base_by_type, _opto_inputs, _pi_t, JUNCTIONS),
}
