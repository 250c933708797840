"""The classes of parts, which are those that the handbook gives factors for, and one more."""

import re
from typing import Literal

from workbench.common.i18n import N_
from workbench.parts.names import name_key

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


_WORDS: dict[PartClass, str] = {
    "opto": r"оптрон|опто|світлодіод|светодиод|фото(?:ді|ди|тр)|opto|photo(?:di|tr)|leds?\b"
    r"|light.emitting",
    "microcircuit": r"мікросхем|микросхем|мікроконтролер|микроконтроллер|[іи]мс\b|пл[іи]с\b"
    r"|microcircuit|microcontroller|integrated circuit|(?:ic|mmic|fpga|mcu)s?\b",
    "semiconductor": r"д[іи]од|транзистор|стаб[іи]л[іи]трон|тиристор|варикап"
    r"|diode|transistor|thyristor|zener|varactor|(?:mos|j)?fet\b|hemt\b",
    "resistor": r"резистор|терморезистор|потенц[іи]ометр|resistor|thermistor|potentiometer|res\b",
    "capacitor": r"конденсатор|capacitor|cap\b",
    "connector": r"з.?єднувач|роз.?[єї]м|соединител[ьи]|разъ[её]м|вилк|розетк|connector|conn\b",
    "other": r"дросел|дроссел|котушк|катушк|трансформатор|реле\b|резонатор|запобіжник"
    r"|предохранител|пайк|паян|inductor|choke|transformer|relay|crystal|fuse\b|solder",
}
_ANY_WORD = re.compile("|".join(rf"\b(?P<{key}>{words})" for key, words in _WORDS.items()))
_MICROWAVE = re.compile(r"\b(?:нвч|свч|microwave|rf)\b|надвисокочаст|сверхвысокочаст")
# D is left out: it is a diode in Western drawings and a microcircuit in Ukrainian ones.
_LETTERS: dict[PartClass, str] = {
    "microcircuit": "DA DD DS U IC",
    "semiconductor": "VD VT VS Q",
    "opto": "LED",
    "resistor": "R RK RP RN",
    "capacitor": "C",
    "connector": "XP XS XW J",
    "other": "L FU ZQ",
}
_BY_LETTERS = {letters: key for key, group in _LETTERS.items() for letters in group.split()}


def guessed_class(name: str, designators: str = "") -> PartClass | None:
    """The class that a part's name or its designators make plain, if they do."""
    text = name.casefold()
    # The first such word names the part itself, as in "connector for the LED".
    if word := _ANY_WORD.search(text):
        found: PartClass | None = next(key for key in _WORDS if key == word.lastgroup)
    else:
        prefixes = re.findall(r"([^\W\d_]+)\d", designators)
        classes = {_BY_LETTERS.get(name_key(prefix)) for prefix in prefixes}
        found = classes.pop() if len(classes) == 1 else None
    if found != "semiconductor" or not _MICROWAVE.search(text):
        return found
    if re.search("транзистор|transistor|fet|hemt", text) or re.match("VT|Q", designators):
        return "hf_transistor"
    return "hf_schottky" if re.search("шотт?к|schottky", text) else "hf_diode"
