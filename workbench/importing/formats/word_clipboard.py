"""Tables copied in Word. Only the clipboard's HTML keeps their merged cells and their fonts."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from workbench.common.cancellation import checkpoint
from workbench.importing.formats.cells import Cell, Kind, SizeCounter
from workbench.importing.formats.document_tables import (
    Block,
    Box,
    Table,
    is_table_in_frame,
    laid_in_columns,
)
from workbench.importing.formats.rich_text import PLAIN, Font, Run, is_symbol_font, rich_cell

_PARAGRAPHS = frozenset(("p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"))
_NO_END = frozenset(("br", "meta", "link", "img", "col", "hr", "input"))
_NOT_TEXT = frozenset(("style", "script", "title", "xml"))
_STRUCK = re.compile(r"line-through|display:none")
_FACE = re.compile(r"(?<![\w-])font-family:([^;]*)")
_SPACES = re.compile(r"[ \t\r\n]+")
_WIDEST_SPAN = 1000
_DEEPEST = 200


def html_blocks(html: str, source: str) -> list[Block]:
    """Empty if it has no table."""
    if not re.search("<table", html, re.IGNORECASE):
        return []
    parser = _Parser(source)
    # Word's own marks, such as <![if !supportLists]>, are no HTML.
    parser.feed(re.sub(r"<!\[[^<>]{0,80}>", "", html))
    parser.close()
    blocks = parser.finish()
    return blocks if any(isinstance(block, Table) for block in blocks) else []


def word_block(html: str, source: str) -> list[list[str]]:
    """The cells to paste into one of the window's tables. Empty unless they come from Word."""
    if "schemas-microsoft-com:office:word" not in html:
        return []
    block = []
    for table in html_blocks(html, source):
        if isinstance(table, Table):
            width, rows = laid_in_columns(table)
            for cells in rows:
                texts = [""] * max(width, max(cells, default=0) + 1)
                for at, cell in cells.items():
                    if cell.kind not in (Kind.MERGED, Kind.STRUCK):
                        texts[at] = re.sub(r"(?<=\d)\s*\n\s*(?=\d)", "; ", cell.text)
                block.append([" ".join(text.split()) for text in texts])
    return block


@dataclass
class _Content:
    """Of a cell, or of the whole document."""

    runs: list[Run] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    paragraph_start: int = 0

    def end_paragraph(self) -> None:
        if cell := rich_cell(self.runs[self.paragraph_start :]):
            self.blocks.append(cell)
            self.runs.append(("\n", PLAIN))
        self.paragraph_start = len(self.runs)


@dataclass
class _OpenTable:
    rows: list[list[Box]] = field(default_factory=list)
    inner: list[Block] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    merged: dict[int, tuple[int, int]] = field(default_factory=dict)  # right edge and last row
    cell: _Content | None = None
    spans: tuple[int, int] = (1, 1)

    def pass_merged(self) -> int:
        """Adds the cells that reach down into this row, and gives the next free column."""
        row = self.rows[-1]
        column = int(row[-1].right) if row else 0
        while column in self.merged and self.merged[column][1] >= len(self.rows):
            row.append(Box(column, self.merged[column][0], None, continues=True))
            column = self.merged[column][0]
        return column

    def end_cell(self) -> None:
        if (content := self.cell) is None:
            return
        content.end_paragraph()
        cell: Cell | None = None
        if any(isinstance(each, Table) and is_table_in_frame(each) for each in content.blocks):
            self.inner += content.blocks
        else:
            cell = rich_cell(content.runs)
            self.runs += content.runs
        left, (across, down) = self.pass_merged(), self.spans
        self.rows[-1].append(Box(left, left + across, cell))
        self.merged[left] = (left + across, len(self.rows) + down - 1)
        self.cell = None

    def end_row(self) -> None:
        self.end_cell()
        if self.rows:
            self.pass_merged()


class _Parser(HTMLParser):
    def __init__(self, source: str) -> None:
        super().__init__()
        self._tally = SizeCounter(source)
        self._document = _Content()
        self._tables: list[_OpenTable] = []
        self._open: list[tuple[str, Font | None]] = [("", PLAIN)]  # no font where there is no text

    def finish(self) -> list[Block]:
        while self._tables:
            self._end_table()
        self._document.end_paragraph()
        return self._document.blocks

    @property
    def _content(self) -> _Content:
        return next((table.cell for table in self._tables[::-1] if table.cell), self._document)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: (value or "").lower() for name, value in attrs}
        if tag == "br":
            self._content.runs.append(("\n", PLAIN))
        elif tag in _PARAGRAPHS:
            self._content.end_paragraph()
        elif tag == "table" and len(self._tables) < _DEEPEST:
            self._content.end_paragraph()
            self._tables.append(_OpenTable())
        elif tag in ("tr", "td", "th") and self._tables:
            table = self._tables[-1]
            table.end_cell()
            if tag == "tr" or not table.rows:
                checkpoint()
                table.end_row()
                self._tally.add(rows=1, cells=len(table.rows[-1]) if table.rows else 0)
                table.rows.append([])
            if tag != "tr":
                table.cell = _Content()
                table.spans = (_span(values.get("colspan", "")), _span(values.get("rowspan", "")))
        if tag not in _NO_END and len(self._open) < _DEEPEST:
            self._open.append((tag, _font(tag, values, self._open[-1][1])))

    def handle_endtag(self, tag: str) -> None:
        if tag in _PARAGRAPHS:
            self._content.end_paragraph()
        elif tag in ("td", "th", "tr") and self._tables:
            self._tables[-1].end_cell()
        elif tag == "table" and self._tables:
            self._end_table()
        for at in range(len(self._open) - 1, 0, -1):
            if self._open[at][0] == tag:
                del self._open[at:]
                break

    def handle_data(self, data: str) -> None:
        if (font := self._open[-1][1]) is not None:
            self._tally.add(letters=len(data))
            self._content.runs.append((_SPACES.sub(" ", data), font))

    def _end_table(self) -> None:
        self._tables[-1].end_row()
        table = self._tables.pop()
        content = self._content
        content.end_paragraph()
        content.blocks += [*table.inner, Table(table.rows, bool(table.inner))]
        content.runs += table.runs
        content.paragraph_start = len(content.runs)


def _span(text: str) -> int:
    return min(max(int(text), 1), _WIDEST_SPAN) if text.isdecimal() and len(text) < 9 else 1


def _font(tag: str, values: dict[str, str], outer: Font | None) -> Font | None:
    style = "".join(values.get("style", "").split())
    # The marks of footnotes and comments, such as [1], would join the figure before them.
    is_mark = re.search("mso(?:footnote|endnote|comment)reference", values.get("class", ""))
    if outer is None or tag in _NOT_TEXT or is_mark:
        return None
    face = found[1] if (found := _FACE.search(style)) else values.get("face")
    return Font(
        outer.is_raised or tag == "sup" or "vertical-align:super" in style,
        outer.is_struck or tag in ("s", "strike", "del") or bool(_STRUCK.search(style)),
        is_symbol_font(face) if face else outer.is_symbol,
    )
