"""Sweeps: the user's own nomograms."""

from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption
from workbench.i18n import N_


@dataclass(frozen=True, slots=True)
class Sweep:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""

    @property
    def place(self) -> tuple[str, str]:
        return ("sweeps", self.id)


@dataclass(frozen=True, slots=True)
class Sensitivity:
    pass
