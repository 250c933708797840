"""Blocks of cells on the clipboard, in the form that Excel reads and writes."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

Block = Sequence[Sequence[str]]
# Other programs get the cells as shown. Our own sheets get the inputs alone, so that pasting
# a row does not turn its calibrated parameters into typed ones.
_INPUTS = "application/x-apaa-cells"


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


def pasted_block() -> Block:
    data = QGuiApplication.clipboard().mimeData()
    if data is None:
        return []
    text = bytes(data.data(_INPUTS).data()).decode() if data.hasFormat(_INPUTS) else data.text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        # Excel does not escape a quotation mark unless the cell also holds a line break.
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


def _as_text(block: Block) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(block)
    return text.getvalue()
