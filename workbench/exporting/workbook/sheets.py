"""Which sections share a sheet, and what each sheet is called."""

import re
from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.section import Section
from workbench.common.i18n import N_, _

_LONGEST_NAME, _LEAST_OF_AN_ITEM = 31, 8
_NOMOGRAM = "nomogram"
# By a word of the section's key. A sheet's name has room for about a dozen letters of these.
_TOPICS = {
    "diagram": N_("diagram"),
    "topology": N_("drivers"),
    "criteria": N_("criteria"),
    "states": N_("states"),
    _NOMOGRAM: N_("nomograms"),
    "requirements": N_("required"),
    "allocation": N_("allocation"),
    "spares": N_("spares"),
    "availability": N_("availability"),
    "period": N_("period"),
    "service": N_("utilisation"),
    "strategy": N_("strategy"),
    "fit": N_("fit"),
    "log": N_("decision"),
}
_ITEMS = ("unit", "array", "station")


def gathered(sections: Sequence[Section]) -> list[Section]:
    """The sections, with all the nomograms of an array as one."""
    found: list[Section] = []
    places: dict[str, int] = {}
    for section in sections:
        if not section.key.startswith(f"{_NOMOGRAM}-"):
            found.append(section)
            continue
        array = section.key.partition(":")[2]
        if array not in places:
            places[array] = len(found)
            title = _("{name}: {topic}").format(name=_split(section)[0], topic=_("nomograms"))
            found.append(Section(f"{_NOMOGRAM}:{array}", title))
        whole = found[places[array]]
        own = section.title.rpartition(": ")[2]
        said = [_("{name}: {topic}").format(name=own, topic=" ".join(section.statements))]
        found[places[array]] = replace(
            whole,
            values=[*whole.values, *section.values],
            tables=[*whole.tables, *section.tables],
            charts=[*whole.charts, *section.charts],
            notices=[*whole.notices, *(n for n in section.notices if n not in whole.notices)],
            statements=[*whole.statements, *(said if section.statements else ())],
        )
    return found


def name_of(number: int, section: Section, topic: str = "") -> str:
    """The number, the item and the topic. The item gives way, since the number tells it too."""
    item, own = _split(section)
    ending = f" · {topic or own}" if topic or own else ""
    room = max(_LEAST_OF_AN_ITEM, _LONGEST_NAME - len(f"{number} {ending}"))
    if len(item) > room:
        words = item[:room].rpartition(" ")[0]
        item = (words if len(words) >= _LEAST_OF_AN_ITEM - 3 else item[: room - 1]).rstrip(" ×(,")
        item += "…"
    return f"{number} {item}{ending}"


def _split(section: Section) -> tuple[str, str]:
    """The item's name, and the topic in a word."""
    kind = section.key.partition(":")[0]
    item, _colon, topic = section.title.rpartition(": ")
    if kind in _ITEMS or not item:
        return section.title, ""
    words = re.split("[/-]", kind)
    known = next((word for word in _TOPICS if word in words), None)
    return item, _(_TOPICS[known]) if known else topic
