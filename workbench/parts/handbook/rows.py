"""Each kind's section, tables and default inputs: the parts-count rows, and the kinds beyond."""

from dataclasses import dataclass, field, replace
from typing import Any

from workbench.parts.handbook.tables import ROWS, SECTIONS

NOT_COUNTED = "not_counted"

# The inputs that the parts-count rows take for granted.
_IMPLIED = {"years": 2, "ecc": "none", "contact": "bonded", "sides": 2}


@dataclass(frozen=True, slots=True)
class Definition:
    section: str = ""
    # None where there is no stress model.
    stress: dict[str, Any] | None = None
    row: str | None = None
    pi_e: str | None = None
    pi_q: str | None = None
    # For a kind with no model: the kind that may stand in as a marked assumption.
    nearest: str | None = None
    defaults: dict[str, Any] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "defaults", {**_IMPLIED, **(self.stress or {})})


def _row(key: str) -> Definition:
    row = ROWS[key]
    stress = row.get("defaults")
    if stress and "load" in stress:
        # "load" is the row's load factor, and a relay's rating is one of two options.
        stress = {**stress, "load_type": stress["load"], "rating": str(stress.get("rating"))}
    pi_e = SECTIONS.get(row["section"], {}).get("piE")
    return Definition(row["section"], stress, key, pi_e, row["piQ"])


def _modelled(section: str, pi_e: str | None = None, **stress: Any) -> Definition:
    tables = SECTIONS[section]
    return Definition(section, stress, None, pi_e or tables["piE"], tables["piQ"])


def _like(key: str, **changes: Any) -> Definition:
    """A type that the stress model has, and the parts-count table does not."""
    model = _row(key)
    return replace(model, row=None, stress={**model.defaults, **changes})


def _no_model(nearest: str) -> Definition:
    return replace(_row(nearest), stress=None, row=None, nearest=nearest)


DEFINITIONS = {key: _row(key) for key in ROWS} | {
    "mmic_power": _row("mmic_100"),
    "attenuator": _row("resistor_RD"),
    "vlsi_cmos": _modelled(
        "5.3", T="junction", tech="digital_mos", type="logic_custom", process="other",
        area_cm2=1, feature_um=1, pins=224, package="nonhermetic", mounting="smt",
    ),
    "hybrid": _modelled(
        "5.5", T="case", type="microwave_over_1GHz", die="gaas", attach="au_eutectic",
        substrate="alumina", base="kovar", dielectric_layers=0,
    ),
    "saw": _modelled("5.6"),
    "ferrite_isolator": _modelled("23.1", "ferrite", type="isolator", W=10),
    "ferrite_phase_shifter": _modelled("23.1", "ferrite", type="phase_shifter"),
    "termination": _modelled("23.1", "dummy_load", type="termination"),
    "dummy_load": _modelled("23.1", "dummy_load", type="dummy_load", W=10),
    "microwave_passive": _modelled("23.1", type="coupler_fixed_stub_cavity"),
    "microwave_tuned": _modelled("23.1", type="tuned_stub_cavity"),
    "fibre_cable": _modelled("23.1", type="fibre_per_km", km=1),
    "fibre_connector": _modelled("23.1", type="fibre_connector"),
    "lamp_neon": _modelled("23.1", type="neon_lamp"),
    "diode_hv_stack": _like("diode_rectifier", type="hv_stack_per_junction", junctions=1),
    "switch_centrifugal": _like("switch_limit", type="centrifugal"),
    "switch_liquid_level": _like("switch_limit", type="liquid_level"),
    "switch_pressure": _like("switch_limit", type="pressure"),
    "connector_power": _like("connector_circular", type="power"),
    "connector_triaxial": _like("connector_circular", type="triaxial"),
    "socket_relay": _like("socket_ic", type="relay", pins=8),
    "socket_transistor": _like("socket_ic", type="transistor", pins=3),
    "socket_tube": _like("socket_ic", type="tube", pins=8),
    "gan": _no_model("gaas_fet_power"),
    "memory_large": _no_model("prom_mos_1048576"),
    "dram_large": _no_model("dram_mos_1048576"),
    "sram_large": _no_model("sram_mos_1048576"),
    "fpga": _no_model("digital_mos_60000"),
    "cpu_large": _no_model("cpu_mos_32"),
    "no_model": Definition(),
    NOT_COUNTED: Definition(),
}  # fmt: skip
