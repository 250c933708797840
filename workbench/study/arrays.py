"""Arrays: a tree of levels, and the rule by which the array counts as failed."""

import math
from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption, Link, Number
from workbench.i18n import N_
from workbench.measures import PIECES

MOST_UNITS = 1_000_000
UNIT_SLOTS = ("module", "supply")


@dataclass(frozen=True, slots=True)
class ArrayLevel:
    name: Annotated[str, Caption(N_("Level"))] = ""
    count: Annotated[
        int,
        Number(
            N_("Units"),
            PIECES,
            least=1,
            most=MOST_UNITS,
            whole=True,
            hint=N_("How many of these stand under each unit of the level above."),
        ),
    ] = 1
    allowed: Annotated[
        int,
        Number(
            N_("May fail"),
            PIECES,
            least=0,
            most=MOST_UNITS,
            whole=True,
            hint=N_("How many of them may fail while the unit above still works."),
        ),
    ] = 0
    module: Annotated[str | None, Link(N_("Module"))] = None
    supply: Annotated[str | None, Link(N_("Power supply"))] = None

    @property
    def unit_ids(self) -> list[str]:
        return [unit for slot in UNIT_SLOTS if (unit := getattr(self, slot)) is not None]


@dataclass(frozen=True, slots=True)
class Criteria:
    by_channels: Annotated[bool, Caption(N_("Count failed channels over the whole array"))] = False
    allowed_channels: Annotated[
        int, Number(N_("Channels that may fail"), PIECES, least=0, most=1e9, whole=True)
    ] = 0


@dataclass(frozen=True, slots=True)
class Array:
    """Levels run from the top down, and the last one holds the channels."""

    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    levels: tuple[ArrayLevel, ...] = ()
    criteria: Criteria = Criteria()

    @property
    def channels(self) -> int:
        return math.prod(level.count for level in self.levels)

    @property
    def unit_ids(self) -> list[str]:
        return list(dict.fromkeys(unit for level in self.levels for unit in level.unit_ids))
