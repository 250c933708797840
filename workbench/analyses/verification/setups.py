"""What the published cases share: their small studies, and the figures in a row's label."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from workbench.analyses.core.job import Job
from workbench.analyses.core.section import Section
from workbench.common.errors import InputError
from workbench.common.notices import Severity
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

LevelSetup = tuple[int, int, Mapping[str, float | TypedLaw]]
"""The count, how many may fail, and the rate or law in each slot."""

FIGURE = re.compile(r"\d+(?:\.\d+)?(?:e-\d+)?")


def figures(label: str) -> list[float]:
    return [float(text) for text in FIGURE.findall(label)]


def whole_figures(label: str) -> list[int]:
    return [int(figure) for figure in figures(label)]


def array_study(*levels: LevelSetup, **criteria: Any) -> Study:
    """One array, judged by its levels' own limits unless other criteria are named."""
    units, made = [], []
    for depth, (count, allowed, slots) in enumerate(levels):
        links: dict[str, Any] = {slot: f"{slot}-{depth}" for slot in slots}
        for slot, law in slots.items():
            typed = law if isinstance(law, TypedLaw) else TypedLaw("rate", rate=law)
            units.append(Unit(links[slot], links[slot], law=typed))
        made.append(ArrayLevel(str(depth), count, allowed, **links))
    two_paths = any("receive_module" in slots for _count, _allowed, slots in levels)
    array = Array("a", "A", tuple(made), Criteria(by_levels=not criteria, **criteria), two_paths)
    return Study(units=tuple(units), arrays=(array,))


def first_section(jobs: Iterable[Job]) -> Section:
    """Raises InputError if the engine refuses the setup."""
    section = next(iter(jobs)).run()
    for notice in section.notices:
        if notice.severity is Severity.ERROR:
            raise InputError(notice.text)
    return section


def value_in(section: Section, key: str) -> float:
    return as_number(section.value(key).number)


def cell_in(section: Section, key: str, column: str, row: int) -> float:
    table = section.table(key)
    return as_number(table.column(column)[row] if table else None)


def as_number(found: object) -> float:
    # A missing figure is not a number, and so agrees with nothing.
    return float(found) if isinstance(found, int | float) else float("nan")
