"""Facilities: elements in series that wear, are inspected, and are renewed in time."""

from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption
from workbench.i18n import N_


@dataclass(frozen=True, slots=True)
class Facility:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""

    @property
    def place(self) -> tuple[str, str]:
        return ("facilities", self.id)
