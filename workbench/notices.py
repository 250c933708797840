"""What a calculation has to tell the user beside its numbers."""

from dataclasses import dataclass, replace
from enum import StrEnum

from workbench.errors import Place


class Severity(StrEnum):
    ERROR = "error"  # a result is withheld
    WARNING = "warning"  # the result stands, but the input looks wrong
    NOTE = "note"  # an assumption that the signer should know of


@dataclass(frozen=True, slots=True)
class Notice:
    severity: Severity
    text: str
    place: Place = ()

    def under(self, *parents: str | int) -> "Notice":
        return replace(self, place=(*parents, *self.place))
