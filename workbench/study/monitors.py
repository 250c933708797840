"""The times between failures of a unit or a standby pair that is watched for deterioration."""

from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption
from workbench.i18n import N_
from workbench.rows import Row


@dataclass(frozen=True, slots=True)
class IntervalRow(Row):
    pass


@dataclass(frozen=True, slots=True)
class Monitor:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    rows: tuple[IntervalRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("monitors", self.id)
