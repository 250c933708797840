"""Sections 12 to 17: motors, relays, switches, connectors, boards and connections."""

import math
from collections.abc import Iterator

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.parts.handbook.inputs import AMPERE, HOUR, TEMPERATURE, Input, choice, count
from workbench.parts.handbook.model import (
    Case,
    Defaults,
    Factors,
    Model,
    base_by_type,
    by_energy,
    only,
)
from workbench.parts.handbook.passives import energy_pi_t
from workbench.parts.handbook.tables import PI_Q, band, figures

_RELAY, _RELAY_USES = figures("13.1", "constants"), figures("13.1", "piF")
_USE = N_("Application")
_MILLIMETRE = N_("mm")
_LIFE = Input("life_h", N_("Design life, or time between overhauls"), HOUR, 1, 1e7)
_LOAD_TYPE = choice("load_type", N_("Type of load"), _RELAY["load"])
_RELAY_INPUTS = only(
    choice("rating", N_("Rated temperature, °C"), _RELAY["Ea"]),
    _LOAD_TYPE,
    choice("form", N_("Contact form"), _RELAY["piC"]),
    Input("cycles_per_h", N_("Operations per hour"), "", 0, 1e5),
    choice("use", _USE, _RELAY_USES),
    choice(
        "type",
        N_("Construction"),
        dict.fromkeys(key for use in _RELAY_USES.values() for key in use),
    ),
)
_BREAKER_INPUTS = only(
    count("poles", N_("Poles"), 1, 4), choice("use", _USE, figures("14.2", "constants")["piU"])
)
_BOARD_INPUTS = only(
    choice("type", N_("Wiring"), figures("16.1", "constants")["base"]),
    count("machine_holes", N_("Holes soldered by machine"), 0, 1e6),
    count("hand_holes", N_("Holes soldered by hand"), 0, 1e6),
    count("planes", N_("Circuit layers"), 1, 18, limits_model=True),
)
_SURFACE_MOUNT_INPUTS = only(
    Input("d_mm", N_("From the package's centre to its farthest joint"), _MILLIMETRE, 0.1, 100),
    Input("h_mm", N_("Height of the joint"), _MILLIMETRE, 0.01, 5),
    choice("board", N_("Board material"), figures("16.2", "tce_board")),
    choice("package", N_("Package"), figures("16.2", "tce_package")),
    choice("lead", N_("Lead shape"), figures("16.2", "piLC")),
    Input("rise_C", N_("The package's rise above the board"), "°C", 0, 150),
    choice("use", N_("Type of equipment"), figures("16.2", "cycles_per_h")),
    _LIFE,
)


def _worn_share(case: Case, life: float) -> float:
    """The printed bands are 0.11 to 0.20 and so on, so the ratio is rounded first."""
    return band(case.table("ecf", "12.1"), round(case["life_h"] / life, 2))


def _motor(case: Case) -> Factors:
    fit, kelvin = case.table("life"), case.temperature + 273
    b, w = fit["b"], fit["w"]
    bearing = 1 / (10 ** (b[0] - b[1] / kelvin) + 1 / (10 ** (b[2] - b[3] / kelvin) + b[4]))
    winding = 10 ** (w[0] / kelvin - w[1])
    first, second = case.table("A_B")[case["type"]]
    return {
        "λ1": _worn_share(case, bearing),
        "A": first,
        "αB": bearing,
        "λ2": _worn_share(case, winding),
        "B": second,
        "αW": winding,
    }


def _motor_sum(f: Factors) -> float:
    return 1e6 * (f["λ1"] / (f["A"] * f["αB"]) + f["λ2"] / (f["B"] * f["αW"]))


def _contact_load(case: Case) -> float:
    return math.exp(
        (case.stress() / case.table("constants", "13.1")["load"][case["load_type"]]) ** 2
    )


def _relay_pi_t(case: Case, celsius: float) -> float:
    return by_energy(case.table("constants")["Ea"][case["rating"]], celsius)


def _relay(case: Case) -> Factors:
    fit, cycles = case.table("constants"), case["cycles_per_h"]
    if case.temperature > float(case["rating"]):
        text = _("The relay is at {value}, above its rated {rating} °C (the input “rating”).")
        text = text.format(value=TEMPERATURE.text(case.temperature), rating=case["rating"])
        raise InputError(text, ("temperature",))
    constructions = case.table("piF")[case["use"]]
    if case["type"] not in constructions:
        text = _("For this application choose one of: {options}.")
        raise case.inputs["type"].refusal(text.format(options=", ".join(constructions)))
    if case.quality <= PI_Q["relay"]["v"]["MIL"]:
        cycling = max(cycles, 1) / 10
    else:
        cycling = max(cycles, 10) / 10 if cycles <= 1000 else (cycles / 100) ** 2
    return {
        "λb": fit["base"],
        "πL": _contact_load(case),
        "πC": fit["piC"][case["form"]],
        "πCYC": cycling,
        "πF": constructions[case["type"]],
    }


def _switch_inputs(defaults: Defaults) -> Iterator[Input]:
    yield _LOAD_TYPE
    if defaults["type"] in ("toggle", "pushbutton"):
        yield count("contacts", N_("Contacts"), 1, 100)


def _switch(case: Case) -> Factors:
    contacts = case["contacts"] ** case.table("constants")["piC_n"]
    return {**base_by_type(case), "πL": _contact_load(case), "πC": contacts}


def _breaker(case: Case) -> Factors:
    use = case.table("constants")["piU"][case["use"]]
    return {**base_by_type(case), "πC": case["poles"], "πU": use}


def _connector_inputs(defaults: Defaults) -> Iterator[Input]:
    yield count("sides", N_("Sides counted: 2 for a mated pair, 1 for a half"), 1, 2)
    yield Input("matings_per_1000h", N_("Matings per 1000 h"), "", 0, 1e5)
    if defaults["type"] == "rf_coaxial":
        yield choice("rf_power", N_("RF power"), figures("15.1", "dT_rf_coaxial"))
    else:
        yield Input("amps", N_("Current in a contact"), AMPERE, 0, 100)
        yield choice("awg", N_("Contact gauge, AWG"), figures("15.1", "rise"))


def _insert_rise(case: Case) -> float | None:
    if power := case.get("rf_power"):
        return float(case.table("dT_rf_coaxial")[power])
    if "amps" in case.given:
        return float(case.table("rise")[case["awg"]] * case["amps"] ** 1.85)
    return None


def _connector(case: Case) -> Factors:
    mating = band(case.table("piK"), case["matings_per_1000h"])
    return {**base_by_type(case), "πK": mating, **({"πH": 0.5} if case["sides"] == 1 else {})}


def _socket(case: Case) -> Factors:
    pins = math.exp(((case["pins"] - 1) / 10) ** case.table("constants")["n"])
    return {**base_by_type(case), "πP": pins}


def _board(case: Case) -> Factors:
    fit, layers = case.table("constants"), 1.0
    if case["planes"] > 2 and case["type"] == "printed":
        layers = fit["C"][0] * case["planes"] ** fit["C"][1]
    holes = {"N1": case["machine_holes"], "N2": case["hand_holes"]}
    return {**base_by_type(case), **holes, "πC": layers}


def _board_sum(f: Factors) -> float:
    by_hand: float = f["πC"] + figures("16.1", "constants")["hand"]
    return f["λb"] * (f["N1"] * f["πC"] + f["N2"] * by_hand) * f["πQ"] * f["πE"]


def _surface_mount(case: Case) -> Factors:
    swing = case.table("dT")[case.column]
    if swing is None:
        text = _("The handbook gives no temperature swing for this environment. Use parts count.")
        raise InputError(text, ("stresses",))
    board = case.table("tce_board")[case["board"]] * swing
    package = case.table("tce_package")[case["package"]] * (swing + case["rise_C"])
    strain = case["d_mm"] / (0.65 * case["h_mm"]) * abs(board - package) * 1e-6
    if not strain:
        text = _("The board and the package expand alike, and the model then gives no rate.")
        raise case.inputs["board"].refusal(text)
    cycles = 3.5 * strain**-2.26 * case.table("piLC")[case["lead"]]
    life = cycles / case.table("cycles_per_h")[case["use"]]
    return {"ECF": _worn_share(case, life), "αSMT": life}


MODELS = {
    "12.1": Model(
        _motor,
        only(_LIFE),
        span=(-70, 140),
        formula="10⁶ · (λ1 / (A · αB) + λ2 / (B · αW))",
        combine=_motor_sum,
    ),
    "13.1": Model(_relay, _RELAY_INPUTS, _relay_pi_t, (25, 125)),
    "13.2": Model(base_by_type),
    "14.1": Model(_switch, _switch_inputs),
    "14.2": Model(_breaker, _BREAKER_INPUTS),
    "15.1": Model(_connector, _connector_inputs, energy_pi_t, (20, 250), _insert_rise),
    "15.2": Model(_socket, only(count("pins", N_("Functional pins"), 1, 1000))),
    "16.1": Model(
        _board,
        _BOARD_INPUTS,
        formula="λb · (N1 · πC + N2 · (πC + 13)) · πQ · πE",
        combine=_board_sum,
    ),
    "16.2": Model(
        _surface_mount,
        _SURFACE_MOUNT_INPUTS,
        formula="10⁶ · ECF / αSMT",
        combine=lambda f: 1e6 * f["ECF"] / f["αSMT"],
    ),
    "17.1": Model(base_by_type),
}
