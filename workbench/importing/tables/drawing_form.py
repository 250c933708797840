"""The drawing-office list of elements (перелік елементів): its columns, frame and title block."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from workbench.importing.formats.cells import EMPTY, Kind, SheetRow
from workbench.importing.tables.headings import normalised

_POSITION = re.compile(r"поз(?:\.|иц\w*)? ?(?:познач|позн\b|обознач|обозн\b|$)")
_HEADING_TAIL = re.compile(r"(?:позна|обозна)?чен(?:ня|ие)")
_DESIGNATOR = re.compile(r"(?<![\w.])([A-ZА-ЯІ]{1,3})(\d+(?:\.\d+)?)(?!\w)")
_LATIN = str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")
_AUTHOR = r"розроб\w*|разраб\w*"
# The captions of the frame, without their dots and spaces.
_CAPTION = re.compile(
    rf"{_AUTHOR}|зм|змін|изм|арк(?:уш(?:ів)?)?\d*|лист(?:ов)?\d*|№док\w*|п[іо]дп(?:ис[ьи]?)?|дата"
    r"|п[іо]дп\w*дата|[іи]нв№\w*|(?:в?зам\w*)[іи]нв№?|перев(?:ір\w*)?|пров(?:ерил)?|[нт]контр\w*"
    r"|затв\w*|утв\w*|л[іи]т(?:ера)?|маса|масса|масштаб|коп[іи](?:ював|ровал)\w*|формат(?:[аa]\d)?"
    r"|пер[вш]\w*(?:застос|примен|викор)\w*|(?:справ|довід)\w*№|(?:зм|изм)(?:арк|лист)[\w№]*"
    r"|.*\d{6}\d*п[еэ][3з]|.*(?:перелікелементів|переченьэлементов)"
)
_NOT_LETTERS = re.compile(r"[^\w№]")
_TALLEST_GAP = 4  # rows between two captions of one title block


def _squeezed(text: str) -> str:
    return _NOT_LETTERS.sub("", text[:200].lower())


def is_caption(text: str) -> bool:
    return bool(_CAPTION.fullmatch(_squeezed(text)))


def position_column(headings: Mapping[int, str]) -> int | None:
    return next((at for at, text in headings.items() if _POSITION.match(normalised(text))), None)


def count_authors(rows: Iterable[SheetRow]) -> int:
    """Only the first page of a document names its author."""
    texts = (_squeezed(cell.text) for row in rows for cell in row.cells.values())
    return sum(bool(re.fullmatch(_AUTHOR, text)) for text in texts)


@dataclass(frozen=True)
class DrawingForm:
    position: int
    name: int
    quantity: int
    first: int  # the columns before it are the margin
    headed: frozenset[int]

    @classmethod
    def of(
        cls, headings: Mapping[int, str], columns: Mapping[str, int], rows: Iterable[SheetRow]
    ) -> "DrawingForm | None":
        position = position_column(headings)
        if position is None or "name" not in columns or "quantity" not in columns:
            return None
        headed = {at for at, text in headings.items() if not is_caption(text)}
        headed |= {position, *columns.values()}
        form = cls(position, columns["name"], columns["quantity"], min(headed), frozenset(headed))
        return form if any(map(form.designators, rows)) else None

    def designators(self, row: SheetRow) -> list[tuple[str, str]]:
        """The letters and number of each designator that is written out in the row."""
        cell = row.cells.get(self.position, EMPTY)
        if cell.kind is Kind.MERGED or is_caption(cell.text):
            return []
        return _DESIGNATOR.findall(cell.text.translate(_LATIN))

    def inside(self, row: SheetRow) -> SheetRow:
        """The row without the text of the margins."""
        cells = {
            at: cell
            for at, cell in row.cells.items()
            if at in self.headed or (at > self.first and not is_caption(cell.text))
        }
        return row._replace(cells=cells)

    def ends_heading(self, row: SheetRow) -> bool:
        """Whether the row is the second line of "Поз. позначення"."""
        return bool(_HEADING_TAIL.fullmatch(normalised(row.text(self.position))))

    def title_blocks(self, rows: Sequence[SheetRow]) -> set[int]:
        """The numbers of the rows that the title blocks take."""
        taken: set[int] = set()
        last: int | None = None
        for at, row in enumerate(rows):
            if self.designators(row) or _POSITION.match(row.text(self.position).lower()):
                last = None
            elif self._has_caption(row):
                is_near = last is not None and row.number - rows[last].number <= _TALLEST_GAP
                taken.update(each.number for each in rows[last if is_near else at : at + 1])
                last = at
            elif last is not None and row.number == rows[last].number + 1:
                # The page's number stands under its caption.
                is_bare = not row.text(self.name) and not row.text(self.position)
                if is_bare:
                    taken.add(row.number)
        return taken

    def _has_caption(self, row: SheetRow) -> bool:
        captions = {
            at for at, cell in row.cells.items() if at >= self.first and is_caption(cell.text)
        }
        own = {self.position, self.name, self.quantity}
        if captions & own:
            return True
        # Beside an entry, or past the table's edge, a caption is a note or margin text.
        is_within = any(at <= max(self.headed) for at in captions)
        return is_within and not (row.text(self.name) and row.text(self.quantity))
