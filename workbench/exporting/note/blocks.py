"""A note as a row of finished blocks. The .docx and the PDF only set them on pages.

All text is translated and all numbering is done. Text is never markup.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from workbench.common.i18n import _
from workbench.study.schema.note import Pages

_FEWEST_ROWS = 3


@dataclass(frozen=True)
class Math:
    """A symbol or a short formula inside a line, in `workbench.analyses.core.notation`."""

    source: str


@dataclass(frozen=True)
class Heading:
    """`number` is such as "5.2.1", and is empty for an unnumbered heading."""

    level: Literal[1, 2, 3]
    number: str
    text: str
    starts_page: bool = False

    def __str__(self) -> str:
        return f"{self.number} {self.text}".strip()


@dataclass(frozen=True)
class Paragraph:
    """An "item" is one of a list and gets a dash; a "legend" explains symbols, with no indent."""

    pieces: Sequence[str | Math]
    kind: Literal["body", "item", "legend"] = "body"
    is_bold: bool = False


@dataclass(frozen=True)
class Equation:
    """A displayed formula. `number` is such as "5.3", or empty."""

    source: str
    number: str = ""


@dataclass(frozen=True)
class NumberedCaption:
    """Reads "Table 5.2 – Parts list": `word`, `prefix` ("5."), `count` (2) and `title`."""

    word: str
    prefix: str
    count: int
    title: str

    def __str__(self) -> str:
        return f"{self.word} {self.prefix}{self.count} – {self.title}"

    @property
    def continued(self) -> str:
        number = f"{self.prefix}{self.count}"
        return _("{table} {number}, continued").format(table=self.word, number=number)


@dataclass(frozen=True)
class TableBlock:
    """A table with its caption above. `is_worded` tells the columns of words from the figures."""

    caption: NumberedCaption
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    is_worded: Sequence[bool]
    bold_rows: Sequence[int] = ()

    def keeps_next(self, row: int) -> bool:
        """Whether a page may not end after this row, since too few would be left on one side."""
        rest = len(self.rows) - row - 1
        return rest > 0 and min(row + 1, rest) < _FEWEST_ROWS


@dataclass(frozen=True)
class Picture:
    """A picture with its caption below, at its own resolution unless that is too wide."""

    caption: NumberedCaption
    png: bytes


Block = Heading | Paragraph | Equation | TableBlock | Picture


@dataclass(frozen=True)
class Note:
    """`stamp` names the program's version and the study's fingerprint, for the footer."""

    title: str
    language: str
    stamp: str
    blocks: Sequence[Block]
    pages: Pages = Pages()

    @property
    def headings(self) -> list[Heading]:
        return [block for block in self.blocks if isinstance(block, Heading)]

    @property
    def names(self) -> tuple[str, str]:
        """Of the product and of the document. An untitled study has the document's alone."""
        product = self.pages.product or self.title
        document = self.pages.document or _("Reliability calculation")
        return (document, "") if product == _("Reliability calculation") else (product, document)
