"""Life data: times to failure and to suspension, from a test or from the field."""

from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption
from workbench.i18n import N_
from workbench.rows import Row


@dataclass(frozen=True, slots=True)
class LifeRow(Row):
    pass


@dataclass(frozen=True, slots=True)
class LifeData:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    rows: tuple[LifeRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("life_data", self.id)
