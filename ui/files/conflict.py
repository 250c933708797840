"""A study's file that is no longer what the window read, and what the user can do about it."""

from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from workbench.common.file_versions import ABSENT, UNKNOWN
from workbench.common.i18n import _


class Remedy(Enum):
    RELOAD = auto()
    COPY = auto()
    OVERWRITE = auto()


@dataclass(frozen=True)
class Conflict:
    """`known` is the fingerprint that the window last read or wrote, and `found` the file's."""

    path: Path
    known: str
    found: str

    @property
    def text(self) -> str:
        if self.found == ABSENT:
            text = _("“{file}” has been deleted, renamed or moved, or its folder is out of reach.")
        elif self.known == UNKNOWN:
            text = _("“{file}” may have been changed since the restored work was begun.")
        else:
            text = _("“{file}” has been changed by another window or another person.")
        return text.format(file=self.path.name)

    @property
    def remedies(self) -> dict[Remedy, tuple[str, str]]:
        """The label and the effect of each."""
        copy = _("Save a copy…"), _("Your version is saved under another name.")
        if self.found == ABSENT:
            again = _("Save it again"), _("Your version is saved under its old name.")
            return {Remedy.COPY: copy, Remedy.OVERWRITE: again}
        return {
            Remedy.RELOAD: (
                _("Reload"),
                _("The file's version replaces yours in the window. Ctrl+Z brings yours back."),
            ),
            Remedy.COPY: copy,
            Remedy.OVERWRITE: (
                _("Overwrite"),
                _("Your version replaces the file's, which is kept beside it under a dated name."),
            ),
        }
