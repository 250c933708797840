"""How many pins a part has, as far as its package or its family tells."""

import re

from workbench.common.caches import plain_cache
from workbench.parts.part import Part

_MOST_PINS = 3000
_TWO_PINS = ("capacitor", "resistor", "coil", "protection")
_UNLESS_STATED = {"diode": 2, "transistor": 3, "led": 2, "crystal": 2, "resistor_RJ": 3}
_ROWS = re.compile(r"(?<![\d.])0?([1-4])x(\d{1,2})(?![\d.]|x\d|mm)")
_STATED = re.compile(
    r"(?:qfn|dfn|qfp|sop|soic|\bso|son|bga|csp|lga|dip|dil|plcc|sot-?2?23|sc-?70|to-?2\d\d)"
    r"[-_]?n?(\d{1,4})(?![\d.x]|mm)"
    r"|(?<![\w.-])(\d{1,4})[- ]?(?:[a-z]{0,3}(?:qfn|dfn|qfp|sop|soic|son|bga|csp|lga|dip))"
    r"|(?<![\d.])(\d{1,3})[- ]?(?:pins?|pos|pads?)(?![a-z])"
)
_NAMED = {"23": 3, "323": 3, "523": 3, "89": 3, "223": 4, "143": 4, "343": 4, "353": 5, "363": 6}
_SOT = re.compile(r"sot-?(\d+)")


def pins_of(part: Part, family: str, kind: str) -> int | None:
    if family == "mechanical":
        return None
    if family in _TWO_PINS and kind not in ("resistor_RZ", "resistor_RJ", "resistor_RT"):
        return 2
    stated = _stated(part.package or part.name, family) or _stated(part.description, family)
    return stated or _UNLESS_STATED.get(kind) or _UNLESS_STATED.get(family)


@plain_cache(4096)
def _stated(text: str, family: str) -> int | None:
    text = text.lower()
    if family == "connector" and (rows := _ROWS.search(text)):
        return int(rows[1]) * int(rows[2])
    if found := _STATED.search(text):
        pins = int(found[1] or found[2] or found[3])
        return pins if 0 < pins <= _MOST_PINS else None
    return _NAMED.get(sot[1]) if (sot := _SOT.search(text)) else None
