"""Section 5.5: a hybrid's rate from the dice inside it."""

from collections.abc import Iterator

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.parts.handbook import microcircuits, passives, semiconductors
from workbench.parts.handbook.inputs import TEMPERATURE, WATT, Input, choice, count
from workbench.parts.handbook.model import Case, Defaults, Factors, Model
from workbench.parts.handbook.rows import DEFINITIONS
from workbench.parts.handbook.stresses import PLACE
from workbench.parts.handbook.tables import figures

_DICE = {
    "microcircuit": "mmic_100 mmic_1000 mmic_power gaas_digital_1000 linear_100 linear_1000 "
    "digital_mos_100 digital_mos_1000",
    "transistor": "gaas_fet_small gaas_fet_power bjt_rf_low_noise fet_rf bjt bjt_power fet",
    "diode": "diode_pin diode_schottky_rf diode_varactor diode_general diode_zener",
    "capacitor": "capacitor_CDR capacitor_CWR",
    "resistor": "resistor_RM",
}
_FAMILIES = {key: family for family, keys in _DICE.items() for key in keys.split()}
_PASSIVE = ("capacitor", "resistor")
_DIE_MODELS = microcircuits.MODELS | semiconductors.MODELS | passives.MODELS
_LAYERS = (
    choice("die", N_("Die material"), ("silicon", "gaas")),
    choice(
        "attach",
        N_("Die attachment"),
        ("au_eutectic", "solder", "epoxy_conductive", "epoxy_dielectric"),
    ),
    choice("substrate", N_("Substrate"), ("alumina", "beryllia")),
    choice("base", N_("Case material"), ("kovar", "aluminium", "copper")),
)


def _inputs(_defaults: Defaults) -> Iterator[Input]:
    yield choice("type", N_("Circuit function"), figures("5.5", "piF"))
    for key in _FAMILIES:
        yield count(key, N_("Inside: {kind}"), 0, 1e4)
    yield Input("sum", N_("Sum of the rates of other dice"), N_("10⁻⁶/h"), 0, 1e4)
    yield Input("die_rise", N_("The dice's rise above the case"), "°C", 0, 200)
    yield Input("die_W", N_("Power of the hottest die"), WATT, 0, 1000)
    yield Input("die_mm2", N_("Die area"), N_("mm²"), 0.01, 1000)
    yield count("wires", N_("Wires to the die, if its area is unknown"), 1, 1000)
    yield from _LAYERS
    yield count("dielectric_layers", N_("Thick-film dielectric layers"), 0, 20)
    yield from (microcircuits.YEARS, microcircuits.SCREENING)


def _die_rise(case: Case) -> float | None:
    """5.12: through the layers under the die, with the substrate soldered to the case."""
    if "die_rise" in case.given or "die_W" not in case.given:
        rise: float | None = case.get("die_rise")
        return rise
    table = case.table("layers")
    layers = [case[layer.key] for layer in _LAYERS] + ["solder"]
    layers += ["thick_film_dielectric"] * int(case["dielectric_layers"])
    stack = sum(table[name]["thickness_in"] / table[name]["K_W_per_in_C"] for name in layers)
    if "wires" in case.given and "die_mm2" not in case.given:
        square_inches = (0.00278 * case["wires"] + 0.0417) ** 2
    else:
        square_inches = case["die_mm2"] / 25.4**2
    return float(stack / square_inches * case["die_W"])


def _die_rate(hybrid: Case, key: str, celsius: float) -> float:
    """At the kind's default stresses, with no package, and π_Q = π_E = 1."""
    kind = DEFINITIONS[key]
    model = _DIE_MODELS[kind.section]
    assert model.span and model.pi_t
    inputs = {entry.key: entry for entry in model.inputs(kind.defaults)}
    die = Case(kind.section, inputs, kind.defaults)
    hybrid.at_most(TEMPERATURE, celsius, model.span[1], "temperature")
    die.temperature = max(celsius, model.span[0])
    factors = {**model.factors(die), "πT": model.pi_t(die, die.temperature), "πQ": 1.0, "πE": 1.0}
    if "C2" in factors:
        factors["C2"] = 0.0
    hybrid.statuses |= die.statuses
    return model.combine(factors)


def _hybrid(case: Case) -> Factors:
    counts = {key: case[key] for key in _FAMILIES if key in case.given}
    passive = sum(number for key, number in counts.items() if _FAMILIES[key] in _PASSIVE)
    is_mostly_passive = 2 * passive > sum(counts.values())
    total, rise, rises = case.get("sum") or 0.0, _die_rise(case), case.table("default_rise_C")
    for key, number in counts.items():
        family = _FAMILIES[key]
        if not number or (family == "resistor" and not is_mostly_passive):
            continue
        own = rises.get(family, 0) if rise is None or family in _PASSIVE else rise
        total += number * _die_rate(case, key, case.temperature + own)
    if not total:
        text = _(
            "A hybrid's rate comes from the dice inside it. Give their numbers in the handbook "
            "inputs (mmic_100 = 2; capacitor_CDR = 6), or the sum of their rates (sum = 0.1)."
        )
        raise InputError(text, PLACE)
    if rise is None and (counts.get("mmic_power") or counts.get("gaas_fet_power")):
        case.warn(
            _(
                "The power dice are at the default rise, which is far too low. "
                "Give die_rise or die_W."
            )
        )
    return {
        "Σλc": total,
        "πF": case.table("piF")[case["type"]],
        "πL": microcircuits.learning(case),
        **microcircuits.screening(case),
    }


MODELS = {
    "5.5": Model(
        _hybrid,
        _inputs,
        span=(20, 175),
        formula="Σλc · (1 + 0.2 · πE) · πF · πQ · πL",
        combine=lambda f: f["Σλc"] * (1 + 0.2 * f["πE"]) * f["πF"] * f["πQ"] * f["πL"],
    )
}
