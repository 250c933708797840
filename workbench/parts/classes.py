"""The classes of parts, which are those that the handbook gives factors for, and one more."""

from typing import Literal

from workbench.common.i18n import N_

PartClass = Literal[
    "microcircuit",
    "semiconductor",
    "hf_diode",
    "hf_schottky",
    "hf_transistor",
    "opto",
    "resistor",
    "capacitor",
    "connector",
    "other",
]
PART_CLASSES: dict[str, str] = {
    "microcircuit": N_("microcircuit"),
    "semiconductor": N_("diode or transistor"),
    "hf_diode": N_("microwave diode"),
    "hf_schottky": N_("microwave Schottky diode"),
    "hf_transistor": N_("microwave transistor"),
    "opto": N_("optoelectronics"),
    "resistor": N_("resistor"),
    "capacitor": N_("capacitor"),
    "connector": N_("connector"),
    "other": N_("other"),
}
