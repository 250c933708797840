"""What reading a parts list gives: a module, and the modules inside it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from workbench.common.errors import Place
from workbench.common.notices import Notice
from workbench.importing.formats.cells import Origin
from workbench.importing.tables.body import Skipped
from workbench.parts.part import Part
from workbench.study.schema.units import Unit

BARE = Unit("parts")


@dataclass(frozen=True)
class PartsImport:
    """Each notice's text names its file and cell. Its place is (index of the part, field) or ()."""

    name: str
    parts: tuple[Part, ...]
    unreadable: tuple[Notice, ...]  # one error for each cell kept in a part's `unread`
    warnings: tuple[Notice, ...]
    skipped: tuple[Skipped, ...]
    origin: Origin
    rows: tuple[int, ...]  # the sheet's row of each part
    columns: Mapping[str, int]
    settings: Unit = BARE  # its conditions or law, and the id that other rows know it by
    inner: tuple["PartsImport", ...] = ()  # of every depth; their notices are among these

    @property
    def unit(self) -> Unit:
        return replace(self.settings, name=self.name, parts=self.parts)

    @property
    def cells(self) -> tuple[str, ...]:
        """Where each part stands: the file, the sheet and the cell of its name."""
        return tuple(self.where((index, "name")) for index in range(len(self.parts)))

    def where(self, place: Place) -> str:
        """The source of a part, (index,), or of one of its fields, (index, field)."""
        if not place or not isinstance(place[0], int):
            return str(self.origin)
        column = self.columns.get(str(place[1])) if len(place) > 1 else None
        row = self.rows[place[0]]
        return self.origin.row(row) if column is None else self.origin.cell(row, column)
