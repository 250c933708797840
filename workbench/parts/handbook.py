"""The environment and quality factors of MIL-HDBK-217F Notice 2, from public transcriptions."""

import json
from functools import cache
from importlib import resources
from typing import Any, Literal

from workbench.common.caches import plain_cache
from workbench.common.i18n import N_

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
    "microcircuit": ("microcircuits", "microcircuits"),
    "semiconductor": ("lf_diodes_transistors", "lf_discrete_and_opto"),
    "hf_diode": ("hf_diodes_transistors", "hf_diodes"),
    "hf_schottky": ("hf_diodes_transistors", "hf_schottky"),
    "hf_transistor": ("hf_diodes_transistors", "hf_transistors"),
    "opto": ("optoelectronics", "lf_discrete_and_opto"),
    "resistor": ("resistors", "resistors"),
    "capacitor": ("capacitors", "capacitors"),
    "connector": ("connectors", "connectors"),
}


@cache
def _handbook() -> Any:
    file = resources.files("workbench.resources") / "reference" / "environment-factors.json"
    return json.loads(file.read_text("utf-8"))


@cache
def environment_factor(part_class: str | None, environment: str) -> float | None:
    """None for a class that the handbook has no table for."""
    if part_class not in _TABLES:
        return None
    return float(_handbook()["pi_E"][_TABLES[part_class][0]][environment])


def quality_levels(part_class: str | None) -> dict[str, float]:
    return _handbook()["pi_Q"][_TABLES[part_class][1]] if part_class in _TABLES else {}


@plain_cache(256)
def quality_factor(part_class: str | None, level: str) -> float | None:
    wanted = level.strip().casefold()
    levels = quality_levels(part_class).items()
    return next((float(value) for name, value in levels if name.casefold() == wanted), None)
