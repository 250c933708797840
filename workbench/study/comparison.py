"""How an array's maintenance strategies are simulated."""

from dataclasses import dataclass
from typing import Annotated

from workbench.fields import Caption
from workbench.i18n import N_


@dataclass(frozen=True, slots=True)
class Comparison:
    simulate: Annotated[bool, Caption(N_("Include in the reports"))] = False
