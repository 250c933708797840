"""A fleet's failures, period by period."""

from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption
from workbench.i18n import N_
from workbench.rows import Row


@dataclass(frozen=True, slots=True)
class FleetRow(Row):
    pass


@dataclass(frozen=True, slots=True)
class Fleet:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    rows: tuple[FleetRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("fleets", self.id)
