"""The handbook's environments, and the π_E and π_Q that move a typed rate by its part class."""

from functools import cache
from typing import Literal

from workbench.common.caches import plain_cache
from workbench.common.i18n import N_
from workbench.parts.handbook.tables import COLUMNS, PI_E, PI_Q

Environment = Literal[
    "unstated", "GB", "GF", "GM", "NS", "NU",
    "AIC", "AIF", "AUC", "AUF", "ARW", "SF", "MF", "ML", "CL"
]  # fmt: skip
ENVIRONMENTS = {
    "unstated": N_("not stated"),
    "GB": N_("GB: ground, benign"),
    "GF": N_("GF: ground, fixed"),
    "GM": N_("GM: ground, mobile"),
    "NS": N_("NS: naval, sheltered"),
    "NU": N_("NU: naval, unsheltered"),
    "AIC": N_("AIC: cargo aircraft, inhabited"),
    "AIF": N_("AIF: fighter, inhabited"),
    "AUC": N_("AUC: cargo aircraft, uninhabited"),
    "AUF": N_("AUF: fighter, uninhabited"),
    "ARW": N_("ARW: helicopter"),
    "SF": N_("SF: space flight"),
    "MF": N_("MF: missile flight"),
    "ML": N_("ML: missile launch"),
    "CL": N_("CL: cannon launch"),
}
# Each class's table of π_E, and its table of π_Q.
_TABLES = {
    "microcircuit": ("microcircuit", "microcircuit"),
    "semiconductor": ("discrete_lf", "discrete_lf"),
    "hf_diode": ("discrete_hf", "diode_hf"),
    "hf_schottky": ("discrete_hf", "diode_hf_schottky"),
    "hf_transistor": ("discrete_hf", "transistor_rf"),
    "opto": ("opto", "discrete_lf"),
    "resistor": ("resistor", "resistor"),
    "capacitor": ("capacitor", "capacitor"),
    "connector": ("connector", "connector"),
}
# Saved studies rely on these levels: one more, or one renamed, would change their results.
_SAVED_NAMES = {
    "microcircuit": {"S": "S", "B": "B", "B-1": "B-1"},
    "connector": {"MIL-SPEC": "MIL", "lower": "commercial"},
}


def class_of_tables(pi_e: str | None, pi_q: str | None) -> str:
    return next((name for name, tables in _TABLES.items() if tables == (pi_e, pi_q)), "other")


@cache
def environment_factor(part_class: str | None, environment: str) -> float | None:
    """None for a class that the handbook has no table for."""
    if part_class not in _TABLES:
        return None
    return float(PI_E[_TABLES[part_class][0]]["v"][COLUMNS[environment]])


def quality_levels(part_class: str | None) -> dict[str, float]:
    if part_class not in _TABLES:
        return {}
    levels = PI_Q[_TABLES[part_class][1]]["v"]
    names = _SAVED_NAMES.get(part_class) or {name: name for name in levels}
    return {saved: levels[name] for saved, name in names.items()}


@plain_cache(256)
def quality_factor(part_class: str | None, level: str) -> float | None:
    wanted = level.strip().casefold()
    levels = quality_levels(part_class).items()
    return next((float(value) for name, value in levels if name.casefold() == wanted), None)
