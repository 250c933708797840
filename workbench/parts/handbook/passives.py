"""Resistors, capacitors, inductive parts, crystals, filters, fuses and microwave passives."""

import math
from collections.abc import Iterator

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.parts.handbook.inputs import LOAD, POWER, WATT, Input, ranged
from workbench.parts.handbook.model import (
    Case,
    Defaults,
    Factors,
    Model,
    base_by_type,
    by_energy,
    only,
)
from workbench.parts.handbook.tables import band, figures

_CM2_IN_IN2, _GRAMS_IN_POUND = 2.54**2, 453.59237
_RATED = Input("rated_W", N_("Rated power"), WATT, 0.001, 1e4)
_WINDING = only(
    Input("case_cm2", N_("Radiating surface of the case"), N_("cm²"), 0.01, 1e5),
    Input("grams", N_("Mass"), N_("g"), 0.01, 1e6),
    Input("input_W", N_("Input power"), WATT, 0, 1e6),
)


def _styled_pi_t(case: Case, celsius: float) -> float:
    column = case.table("styles")[case["type"]]["t"]
    return by_energy(case.table("constants")["Ea"][str(column)], celsius) if column else 1.0


def _power_and_load(case: Case) -> tuple[float, float]:
    """Any two of the power, the rated power and the load factor give the third."""
    power, load, rated = case.power, case.load, case.get("rated_W")
    if rated is not None and power is not None:
        if load is not None and not math.isclose(load, power / rated, rel_tol=0.05, abs_tol=0.005):
            text = _("The load factor is {load}, but the power over the rated power is {ratio}.")
            text = text.format(load=LOAD.text(load), ratio=LOAD.text(power / rated))
            raise InputError(text, ("load",))
        load = power / rated
    is_load_assumed = load is None
    if load is None:
        load = case.defaults["s"]
    is_power_assumed = power is None and (rated is None or is_load_assumed)
    if power is None:
        power = case.defaults["W"] if rated is None else rated * load
    case.note(POWER, power, is_power_assumed)
    case.note(LOAD, load, is_load_assumed)
    return power, load


def _resistor(case: Case) -> Factors:
    style, fit = case.table("styles")[case["type"]], case.table("constants")
    power, load = _power_and_load(case)
    least, most = fit["tabulated_W"]
    power = case.at_least(POWER, case.at_most(POWER, power, most, "power"), least, "power")
    factors = {"λb": style["base"], "πP": power ** fit["piP_n"], "πS": 1.0}
    least, most = fit["tabulated_stress"]
    case.at_most(LOAD, load, most if style["s"] else 1, "load")
    if style["s"]:
        scale, slope = fit["S"][str(style["s"])]
        factors["πS"] = scale * math.exp(slope * case.at_least(LOAD, load, least, "load"))
    return factors


def _capacitor_inputs(defaults: Defaults) -> Iterator[Input]:
    yield ranged("uF", N_("Capacitance"), N_("µF"), 1e-9, 1e6)
    if figures("10.1", "styles")[defaults["type"]]["sr"]:
        yield Input("ohm_per_V", N_("Series resistance per applied volt"), N_("Ω/V"), 0, 1e6)


def _capacitor(case: Case) -> Factors:
    style, fit = case.table("styles")[case["type"]], case.table("constants")
    knee, power = fit["V"][str(style["v"])]
    return {
        "λb": style["base"],
        "πC": case["uF"] ** fit["C_n"][str(style["c"])],
        "πV": (case.stress() / knee) ** power + 1,
        **({"πSR": band(case.table("piSR"), case["ohm_per_V"])} if style["sr"] else {}),
    }


def energy_pi_t(case: Case, celsius: float) -> float:
    return by_energy(case.table("constants")["Ea"], celsius)


def _hot_spot(case: Case) -> float | None:
    """11.3: from the loss and the surface or the mass, or from the input power and the mass."""
    if case.power is not None and case.given.keys() & {"case_cm2", "grams"}:
        fit = case.table("constants", "11.3")
        case.note(POWER, case.power, False)
        if area := case.get("case_cm2"):
            return float(fit["gain"] * fit["by_area"] * case.power / (area / _CM2_IN_IN2))
        heat = fit["by_loss"] * case.power
    elif "input_W" in case.given:
        fit = case.table("constants", "11.3")
        heat = fit["by_input"] * case["input_W"]
    else:
        return None
    return float(fit["gain"] * heat / (case["grams"] / _GRAMS_IN_POUND) ** fit["n"])


def _crystal(case: Case) -> Factors:
    fit = case.table("constants")
    return {"λb": fit["a"] * case["MHz"] ** fit["n"]}


def _other_inputs(defaults: Defaults) -> Iterator[Input]:
    if "W" in defaults:
        yield Input("W", N_("Power handled"), WATT, 0, 1e7)
    if "km" in defaults:
        yield Input("km", N_("Length of fibre"), N_("km"), 1e-4, 1e4)


def _other(case: Case) -> Factors:
    match case["type"]:
        case "isolator":
            size = "up_to_100W" if case["W"] <= 100 else "over_100W"
            return {"λb": case.table("ferrite")[f"circulator_isolator_{size}"]}
        case "phase_shifter":
            return {"λb": case.table("ferrite")["phase_shifter_latching"]}
        case "dummy_load":
            size = "100_to_1000W" if case["W"] <= 1000 else "over_1000W"
            return {"λb": case.table("dummy_load")["under_100W" if case["W"] < 100 else size]}
        case "termination":
            case.table("termination_piE")  # Its π_E is disputed, and the status must say so.
            return {"λb": case.table("termination")}
        case name:
            return {"λb": case.table("fixed")[name] * (case["km"] if "km" in case.inputs else 1)}


MODELS = {
    "9.1": Model(_resistor, only(_RATED), _styled_pi_t, (20, 150)),
    "10.1": Model(_capacitor, _capacitor_inputs, _styled_pi_t, (20, 150)),
    "11.1": Model(base_by_type, _WINDING, energy_pi_t, (20, 190), _hot_spot),
    "11.2": Model(base_by_type, _WINDING, energy_pi_t, (20, 190), _hot_spot),
    "19.1": Model(_crystal, only(ranged("MHz", N_("Frequency"), N_("MHz"), 0.001, 1000))),
    "21.1": Model(base_by_type),
    "22.1": Model(base_by_type),
    "23.1": Model(_other, _other_inputs),
}
