"""What a calculation has to tell the user beside its numbers."""

from dataclasses import dataclass
from enum import StrEnum

from workbench.common.errors import Place
from workbench.common.i18n import _


class Severity(StrEnum):
    ERROR = "error"  # a result is withheld
    WARNING = "warning"  # the result stands, but the input looks wrong
    NOTE = "note"  # an assumption that the signer should know of


@dataclass(frozen=True, slots=True)
class Notice:
    """`text` names the place in words, so that it can stand alone in a report."""

    severity: Severity
    text: str
    place: Place = ()
    # The design models under which it bears on the answer, if not all.
    models: tuple[str, ...] | None = None

    def under(self, *parents: str | int, where: str = "") -> "Notice":
        """The same notice as seen from higher up the study; `where` words the added steps."""
        text = (
            _("{where}: {problem}").format(where=where, problem=self.text) if where else self.text
        )
        return Notice(self.severity, text, (*parents, *self.place), self.models)
