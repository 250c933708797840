"""Blocks of cells on the clipboard, in the form that Excel reads and writes."""

import csv
import html
import io
import re
from typing import NamedTuple

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.numerals import decimal_mark, parse_number
from workbench.importing.formats.cells import EMPTY, Cell, Kind
from workbench.importing.formats.excel_clipboard import Block, full_rows, split_block
from workbench.importing.formats.word_clipboard import word_block

# Other programs get the cells as shown. Our own sheets get the inputs alone, so that pasting
# a row does not turn its calibrated parameters into typed ones.
_INPUTS = "application/x-apaa-cells"
_SPREADSHEET = ('application/x-qt-windows-mime;value="XML Spreadsheet"', "XML Spreadsheet")


class Paste(NamedTuple):
    """`mark` settles a number such as 1,125 where no other shows which decimal mark is meant."""

    block: Block
    mark: str | None = None
    may_be_rounded: bool = False


def system_mark() -> str:
    """The decimal mark that Excel goes by, whatever the window's language."""
    return "," if QLocale.system().decimalPoint() == "," else "."


def for_system(text: str) -> str:
    """A cell of figures as the window shows it, spelt so that a spreadsheet reads it rightly."""
    try:
        number = parse_number(text)
    except InputError:
        # Figures among words. A date or a name such as R1.2 is none.
        fraction = rf"(?<![\w.])(?<!\d,)(\d+){re.escape(decimal_mark())}(?=\d++(?![.,]\d))"
        return re.sub(fraction, rf"\1{system_mark()}", text)
    return f"{float(number):.15g}".replace(".", system_mark())


def copy_block(shown: Block, inputs: Block | None = None) -> None:
    data = QMimeData()
    data.setText(_as_text(shown))
    if inputs is not None:
        data.setData(_INPUTS, _as_text(inputs).encode())
    QGuiApplication.clipboard().setMimeData(data)


def copy_table(rows: Block) -> None:
    """A result table, which Word pastes as a ruled table with the first row as its header."""
    lines = [
        "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
        for at, row in enumerate(rows)
        for tag in ["td" if at else "th"]
    ]
    data = QMimeData()
    data.setText(_as_text(rows))
    style = 'border="1" cellpadding="4" style="border-collapse: collapse"'
    data.setHtml(f"<table {style}><thead>{''.join(lines[:1])}</thead>{''.join(lines[1:])}</table>")
    QGuiApplication.clipboard().setMimeData(data)


def spreadsheet_in(data: QMimeData) -> bytes:
    """Excel's XML with the full values of the cells; empty if it is not offered."""
    return next(
        (bytes(data.data(name).data()) for name in _SPREADSHEET if data.hasFormat(name)), b""
    )


def pasted() -> Paste:
    data = QGuiApplication.clipboard().mimeData()
    if data is None:
        return Paste([])
    if data.hasFormat(_INPUTS):
        return Paste(split_block(bytes(data.data(_INPUTS).data()).decode()))
    block, xml = split_block(data.text()), spreadsheet_in(data)
    if not xml and (from_word := word_block(data.html(), _("Pasted text"))):
        return Paste(from_word, system_mark())
    rows = full_rows(xml, block, _("Pasted text")) if xml else None
    if rows is None:
        return Paste(block, system_mark(), may_be_rounded=bool(xml))
    full = [
        [_typed(row.cells.get(at, EMPTY)) for at in range(len(texts))]
        for row, texts in zip(rows, block, strict=True)
    ]
    return Paste(full, system_mark())


def _typed(cell: Cell) -> str:
    if cell.kind is Kind.NUMBER:
        return cell.text.replace(".", system_mark())
    return "" if cell.kind in (Kind.MERGED, Kind.STRUCK) else cell.text


def _as_text(block: Block) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(block)
    return text.getvalue()
