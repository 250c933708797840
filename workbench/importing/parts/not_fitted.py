"""Leaves out the rows, or single designators of a row, that are marked as not fitted."""

import re
from collections.abc import Iterator

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import is_blank
from workbench.importing.formats.cells import SheetRow, located
from workbench.importing.parts.headings import NOT_FITTED
from workbench.importing.tables.body import Body, Skip, Skipped
from workbench.importing.tables.designators import looks_like_designators, positions, with_positions
from workbench.importing.tables.table import SheetTable

_MARK = rf"(?<![^\W_])(?i:{NOT_FITTED})(?![^\W_])"
# NF is also nanofarads, a noise figure and a connector, so its case and its company matter.
_NF = r"(?:N[./]?F|n[./]?f)\.?"
_EITHER = rf"(?:{_MARK}|(?<![^\W_])(?<!\d ){_NF}(?![^\W_]))"
_VALUE = r"\d[\d.,]* ?(?!(?i:db|дб|nf\W*$))[^\W\d_]{1,4}\d*|\d[\d.,]*n[fF]"
_MARKED = re.compile(
    rf"{_MARK}|^\W*{_NF}\W*$|(?<!\d)(?<!\d )[(\[]{_NF}[)\]]$"
    rf"|^(?:{_VALUE})[ _/,-]+{_NF}$|^{_NF}[ _/,-]+(?:{_VALUE})$"
)
_ONLY_MARKED = re.compile(rf"\W*{_EITHER}\W*")
_MAY_BE_MARKED = re.compile(rf"{_EITHER}(?!\W*(?:\d|max|min|typ))|{_MARK}")
_SOME_MARKED = (
    re.compile(rf"{_EITHER}\.? ?[(\[]([^()\[\]]+)[)\]]\W*$"),
    re.compile(rf"^\W*{_EITHER}[\s.:–—-]+(.+?)\.?$"),
    re.compile(rf"^([^()]+?)[\s:–—(-]+(?:{_MARK}|{_NF})\W*$"),
)
_HINT = re.compile(rf"{NOT_FITTED}|n[./]?f", re.IGNORECASE)
# Every mark has an N or begins with “не”, and this search is ten times quicker than theirs.
_MAY_HOLD_MARK = re.compile("[Nn]|[Нн][Ее]")
_DESIGNATOR = re.compile(r"[^\W\d] ?\d")
_LONGEST_REMARK = 500
# On a switch or a relay NC means "normally closed", so it counts for passive parts alone.
_NOT_CONNECTED = re.compile(r"(?:^|[ /(])n[/.]?[cm]\W*$")
_NO = re.compile(r"no?|false|0|ні|нет")
_YES = re.compile(r"y|yes|true|1|[xх+✓✔]|так|да")
_FITTED = re.compile(r"fit(?:ted)?|populated?|mount(?:ed)?|install(?:ed)?|placed?|smd|smt|tht?")
_REMARKS = re.compile(r"note|remark|comment|config|variant|status|assembl|приміт|примеч")


def drop_not_fitted(table: SheetTable, body: Body) -> Iterator[Notice]:
    remarks = [at for at, text in table.header.headings.items() if _REMARKS.search(text.lower())]
    marks = [
        table.columns[key] for key in ("fitted", "not_fitted", "value") if key in table.columns
    ]
    cause = _("{part} is marked as not fitted, and was left out.")
    entries = []
    may_name_some = [*remarks, *marks]
    for whole in body.entries:
        row, some = _without_marked_positions(table, whole, may_name_some)
        is_out, doubt = _is_not_fitted(table, row, remarks) if row else (True, None)
        if is_out:
            body.skip(whole, Skip.NOT_FITTED)
            some = whole.text(table.columns.get("designators"))
            some = some or whole.text(table.columns.get("name"))
        elif row:
            entries.append(row)
            if some:
                body.skipped.append(Skipped(row.number, Skip.PARTLY_FITTED, some))
        if is_out or some:
            where = table.origin.row(whole.number)
            yield Notice(Severity.NOTE, located(where, cause.format(part=some)))
        if doubt is not None:
            text = _("“{text}” may mean that a part is not fitted. The row was counted in full.")
            where = table.origin.cell(whole.number, doubt)
            yield Notice(Severity.WARNING, located(where, text.format(text=whole.text(doubt))))
    body.entries = entries


def _without_marked_positions(
    table: SheetTable, row: SheetRow, remarks: list[int]
) -> tuple[SheetRow | None, str]:
    """What a remark such as "NF(C12 C19)" leaves of the row, and the designators that it names."""
    for column in remarks:
        text = row.text(column)
        if len(text) > _LONGEST_REMARK or not _DESIGNATOR.search(text) or not _HINT.search(text):
            continue
        text = " ".join(text.split())
        found = (each[1] for pattern in _SOME_MARKED if (each := pattern.search(text)))
        named = positions(next(filter(looks_like_designators, found), "")) or []
        listed = positions(row.text(table.columns.get("designators"))) or []
        if not named or not set(named) <= set(listed):
            continue
        kept = [each for each in listed if each not in named]
        if not kept:
            return None, ""
        if row.text(table.columns.get("quantity")) in ("", str(len(listed)), str(len(kept))):
            cells = {at: cell for at, cell in row.cells.items() if at != column}
            if column in (table.columns.get("name"), table.columns.get("value")):
                cells[column] = row.cells[column]._replace(text=_SOME_MARKED[0].sub("", text))
                if _HINT.match(cells[column].text) or _MARKED.search(cells[column].text):
                    del cells[column]
            return with_positions(row._replace(cells=cells), table.columns, kept), ", ".join(named)
    return row, ""


def _is_not_fitted(table: SheetTable, row: SheetRow, remarks: list[int]) -> tuple[bool, int | None]:
    """The verdict, and a column that leaves it in doubt."""
    doubt = None
    for key, out, kept in (("not_fitted", _YES, _NO), ("fitted", _NO, _YES)):
        text = row.text(table.columns[key]).casefold() if key in table.columns else ""
        if text and not is_blank(text) and text != "~":
            if out.fullmatch(text) or _ONLY_MARKED.fullmatch(text) or text.startswith("exclude"):
                return True, None
            if not kept.fullmatch(text) and not _FITTED.fullmatch(text):
                doubt = table.columns[key]
    for key in ("name", "value", "quantity"):
        text = row.text(table.columns.get(key))
        if not _MAY_HOLD_MARK.search(text):
            continue
        if _MARKED.search(text):
            # A description may speak of it, and a package may be called DNP.
            if key != "name" or "description" not in table.heading(key).lower():
                return True, None
            remarks = [*remarks, table.columns[key]]
        elif _NOT_CONNECTED.search(text.casefold()):
            listed = positions(row.text(table.columns.get("designators"))) or [""]
            if re.match(r"[RCL]\d", listed[0]):
                return True, None
    for column in remarks:
        if _ONLY_MARKED.fullmatch(text := row.text(column)):
            return True, None
        if _MAY_BE_MARKED.search(text):
            doubt = column
    if _MAY_BE_MARKED.search(row.text(table.columns.get("designators"))):
        doubt = table.columns["designators"]
    return False, doubt
