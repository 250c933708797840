"""Which sections share a sheet, and what each sheet is called."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Section, explanation
from workbench.common.errors import Place
from workbench.common.i18n import _

_LONGEST_NAME, _LEAST_OF_AN_ITEM = 31, 8


def gathered(sections: Sequence[Section]) -> list[Section]:
    """The sections, with those of an item that share a sheet as one."""
    found: list[Section] = []
    places: dict[tuple[Place, str], int] = {}
    for section in sections:
        origin, analysis = section.origin, analysis_of(section.origin.kind)
        if not analysis.shares_sheet:
            found.append(section)
            continue
        at = places.setdefault((origin.item, analysis.sheet), len(found))
        if at == len(found):
            title = _("{name}: {topic}").format(name=origin.name, topic=_(analysis.sheet))
            found.append(Section(section.key, title, origin=origin))
        whole = found[at]
        said = [_("{name}: {topic}").format(name=origin.topic, topic=" ".join(section.statements))]
        found[at] = replace(
            whole,
            values=[*whole.values, *section.values],
            tables=[*whole.tables, *section.tables],
            charts=[*whole.charts, *section.charts],
            notices=[*whole.notices, *(n for n in section.notices if n not in whole.notices)],
            statements=[*whole.statements, *(map(explanation, said) if section.statements else ())],
        )
    return found


def name_of(number: int, section: Section, topic: str = "") -> str:
    """The number, the item and the topic. The item gives way, since the number tells it too."""
    origin, sheet = section.origin, analysis_of(section.origin.kind).sheet
    item, own = origin.name or section.title, _(sheet) if sheet else origin.topic
    ending = f" · {topic or own}" if topic or own else ""
    room = max(_LEAST_OF_AN_ITEM, _LONGEST_NAME - len(f"{number} {ending}"))
    if len(item) > room:
        words = item[:room].rpartition(" ")[0]
        item = (words if len(words) >= _LEAST_OF_AN_ITEM - 3 else item[: room - 1]).rstrip(" ×(,")
        item += "…"
    return f"{number} {item}{ending}"
