"""Section 5: microcircuits, memories, MMICs and SAW devices."""

import math
from collections.abc import Iterator
from functools import partial

from workbench.common.i18n import N_, _
from workbench.parts.handbook.inputs import POWER, Input, choice, count, ranged
from workbench.parts.handbook.model import Case, Defaults, Factors, Model, base_by_type, by_energy
from workbench.parts.handbook.tables import SECTIONS, TEMPERATURES, band, figures

JUNCTIONS = (25, 175)
YEARS = Input("years", N_("Years in production"), "", 0, 100)
SCREENING = count("screening_points", N_("Points for custom screening"), 7, 150)
_MOST_PINS = SECTIONS["5.9"]["tables"]["a_b"]["max_tabulated_pins"]
_PINS = N_("Functional pins")
_PACKAGE = N_("Package")
_SIZES = {
    "digital": N_("Gates"),
    "pla": N_("Gates"),
    "linear": N_("Transistors in the circuit"),
    "cpu": N_("Word length, bits"),
    "mmic": N_("Transistors and diodes in the circuit"),
    "gaas": N_("Transistors and diodes in the circuit"),
}
_CERAMIC = (
    choice(
        "ceramic_case",
        N_("Ceramic case, for θJC"),
        figures("5.11", "thetaJC_ceramic")["smaller_die"],
    ),
    Input("die_mm2", N_("Die area"), N_("mm²"), 0.01, 1000),
)
_LARGE_DIE_MM2 = 14400 * 0.0254**2


def _inputs(section: str, defaults: Defaults) -> Iterator[Input]:
    family = defaults["type"]
    size = _SIZES.get(family.split("_")[0], N_("Capacity, bits"))
    yield count("size", size, 1, figures(section, "C1")[family][-1][0], limits_model=True)
    yield count("pins", _PINS, 1, max(_MOST_PINS.values()), limits_model=True)
    yield choice("package", _PACKAGE, _MOST_PINS)
    if section == "5.1" and family != "linear":
        bipolar = ("ttl_sttl_ecl", "bicmos_lsttl_alsttl", "i2l")
        families = bipolar if "bipolar" in family else ("digital_mos", bipolar[1])
        yield choice("tech", N_("Logic family"), families)
    if family == "mmic":
        yield choice("use", N_("Output power"), ("up_to_100mW", "over_100mW", "unknown"))
    if family == "prom_mos":
        most = figures("5.2", "A1")["flotox"][-1][0]
        yield count("cycles", N_("Write cycles over the life"), 0, most, limits_model=True)
        yield choice("ecc", N_("Error correction"), figures("5.2", "piECC"))
    yield from (YEARS, SCREENING, *_CERAMIC)


def _pi_t(case: Case, celsius: float) -> float:
    energy, kelvin = case.table("Ea_T0", "5.8")[case["tech"]]
    return 0.1 * by_energy(energy, celsius, kelvin)


def _rise(case: Case) -> float | None:
    """5.11: the default case temperature, and θJC of a ceramic package."""
    if case.power is None or "ceramic_case" not in case.given:
        return None
    table, style = case.table("thetaJC_ceramic", "5.11"), case["ceramic_case"]
    is_large = (case.get("die_mm2") or 0) > _LARGE_DIE_MM2
    large = table["die_over_14400_mil2"] if is_large else {}
    case.note(POWER, case.power, False)
    over_ambient = TEMPERATURES["case"][case.column] - TEMPERATURES["ambient"][case.column]
    return over_ambient + float(large.get(style, table["smaller_die"][style])) * case.power


def screening(case: Case) -> Factors:
    """5.10: custom screening sets π_Q in place of the quality level."""
    points = case.get("screening_points")
    return {} if points is None else {"πQ": 2 + 87 / points}


def learning(case: Case) -> float:
    years, fit = case["years"], case.table("piL", "5.10")
    if years <= 0.1:
        return 2.0
    return 1.0 if years >= 2 else float(fit["a"] * math.exp(fit["b"] - fit["c"] * years))


def _circuit(case: Case) -> Factors:
    die = band(case.table("C1")[case["type"]], case["size"])
    package = case["package"]
    scale, power = case.table("a_b", "5.9")[package]
    pins = case.within("pins", 1, _MOST_PINS[package])
    return {"C1": die, "C2": scale * pins**power, "πL": learning(case), **screening(case)}


def _memory(case: Case) -> Factors:
    factors = {**_circuit(case), "λcyc": 0.0}
    if cycles := case.get("cycles"):
        fit = case.table("B1_flotox")
        factors["λcyc"] = (
            band(case.table("A1")["flotox"], cycles)
            * (case["size"] / fit["bits0"]) ** fit["n"]
            * by_energy(fit["Ea"], case.temperature, fit["T0"])
            * case.table("piECC")[case["ecc"]]
        )
    return factors


def _gaas(case: Case) -> Factors:
    return {**_circuit(case), "πA": case.table("piA")[case["use"]]}


def _die_and_package(f: Factors) -> float:
    die = f["C1"] * f["πT"] * f.get("πA", 1)
    return (die + f["C2"] * f["πE"] + f.get("λcyc", 0)) * f["πQ"] * f["πL"]


def _vlsi_inputs(_defaults: Defaults) -> Iterator[Input]:
    table = figures("5.3", "constants")
    yield choice("type", N_("Device type"), table["die"])
    yield choice("process", N_("Manufacturing line"), table["piMFG"])
    yield ranged("area_cm2", N_("Die area"), N_("cm²"), 0.01, table["tabulated_area_cm2_max"])
    yield ranged("feature_um", N_("Feature size"), N_("µm"), *table["tabulated_feature_um"])
    yield count("pins", _PINS, 1, 3000)
    yield choice("package", _PACKAGE, table["piPT"])
    yield choice("mounting", N_("Package style"), table["piPT"]["hermetic"])
    yield Input("esd_V", N_("ESD threshold"), N_("V"), 0, 30000)
    yield SCREENING


def _vlsi(case: Case) -> Factors:
    table = case.table("constants")
    if not {"area_cm2", "feature_um"} <= case.given.keys():
        case.warn(
            _("The handbook has no default die area or feature size. Give area_cm2 and feature_um.")
        )
    area, feature, share, rest = table["CD"]
    overstress, threshold = table["eos_if_unknown"], case.get("esd_V")
    if threshold is not None:
        chance, slope, time = table["EOS"]
        overstress = -math.log(1 - chance * math.exp(-slope * threshold)) / time
    return {
        "λBD": table["die"][case["type"]],
        "πMFG": table["piMFG"][case["process"]],
        "πCD": case["area_cm2"] / area * (feature / case["feature_um"]) ** 2 * share + rest,
        "λBP": table["BP"][0] + table["BP"][1] * case["pins"],
        "πPT": table["piPT"][case["package"]][case["mounting"]],
        "λEOS": overstress,
        **screening(case),
    }


def _vlsi_sum(f: Factors) -> float:
    die = f["λBD"] * f["πMFG"] * f["πT"] * f["πCD"]
    return die + f["λBP"] * f["πE"] * f["πQ"] * f["πPT"] + f["λEOS"]


MODELS = {
    section: Model(
        factors, partial(_inputs, section), _pi_t, JUNCTIONS, _rise, formula, _die_and_package
    )
    for section, factors, formula in (
        ("5.1", _circuit, "(C1 · πT + C2 · πE) · πQ · πL"),
        ("5.2", _memory, "(C1 · πT + C2 · πE + λcyc) · πQ · πL"),
        ("5.4", _gaas, "(C1 · πT · πA + C2 · πE) · πQ · πL"),
    )
} | {
    "5.3": Model(
        _vlsi,
        _vlsi_inputs,
        _pi_t,
        JUNCTIONS,
        formula="λBD · πMFG · πT · πCD + λBP · πE · πQ · πPT + λEOS",
        combine=_vlsi_sum,
    ),
    "5.6": Model(base_by_type),
}
