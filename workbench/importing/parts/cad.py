"""What is special to the bills of materials of CAD programs: their columns and names."""

import re
from dataclasses import replace

from workbench.common.numerals import is_blank
from workbench.importing.formats.cells import EMPTY, Cell, Kind, SheetRow
from workbench.importing.parts.headings import RATE_KEYS
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.designators import looks_like_designators
from workbench.importing.tables.drawing_form import position_column
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.shifted_pages import aligned
from workbench.importing.tables.table import NO_COLUMN, SheetTable, TableGuesses
from workbench.parts.names import name_key

_SAMPLE = 200
_NAMING = ("value", "device", "part_number", "package")
# Wider than the headings of the columns that make up a name, which must stay as it is.
_DESCRIBING = {
    "description": r"(?:(?:part|item|component|cmp) )?desc(?:r|ription)?\W*1?|опис(?:ание)?",
    "value": r"nominal value|номінальне значення|значення|значение|comment",
    "package": r"(?:case ?/? ?|pcb )?(?:package|footprint)(?: or footprint| ?/ ?case| name| type)?"
    r"|case|decal|(?:тип )?корпус[ау]?(?: або посадкове місце)?|посад\w+ (?:місце|место)",
    "part_number": r"(?:manufacturer|maker|mf[gr]|manu?f?)(?:'?s)?\W*"
    r"(?:(?:part|p/?n)\W*(?:number|no|num)?|number|no|#)\W*1?|mpn\W*1?|p/?n|part ?(?:#|num)"
    r"|артикул(?: виробника| производителя)?",
}
# KiCad heads the user's own columns Field1, Field2 and so on, so only their cells tell.
_LOOKS = {"description": r"(?=.*\d)\S+(?: +\S+){2,}", "part_number": r"(?=.*\d)\S{6,}"}


def settle_columns(table: SheetTable, answers: Answers) -> SheetTable:
    """Corrects by their cells the columns whose headings mean different things in each program."""
    columns = dict(table.columns)
    below = [row for row in table.sheet.rows if row.number > table.header.rows[-1].number]
    rows = aligned(replace(table, sheet=replace(table.sheet, rows=tuple(below[:_SAMPLE]))))[
        0
    ].sheet.rows

    def is_guess(key: str) -> bool:
        return key in columns and f"{key.replace('_', '-')}-column" not in answers

    def texts(key: str) -> list[str]:
        return [text for row in rows if not is_blank(text := row.text(columns[key]))]

    def lists_positions(key: str) -> bool:
        return 3 * sum(map(looks_like_designators, texts(key))) >= len(texts(key))

    has_rates = any(key in columns for key in RATE_KEYS)
    if (
        is_guess("designators")
        and not lists_positions("designators")
        and not re.search("designator|поз.*знач", normalised(table.heading("designators")))
    ):
        del columns["designators"]
        # In a specification "Поз." numbers the items, and designators may stand beside it.
        for at in _unread(table, r"(?:позначення|обозначение)\W*"):
            columns["designators"] = at
            if not texts("designators") or not lists_positions("designators"):
                del columns["designators"]
    if is_guess("quantity") and _is_order_quantity(table, columns, below):
        del columns["quantity"]
    if is_guess("name") and "value" in columns:
        if "designators" not in columns and "quantity" not in columns and lists_positions("name"):
            columns["designators"] = columns.pop("name")  # Eagle heads them "Part"
        elif _numbers_rows(table.heading("name"), texts("name")):
            del columns["name"]  # row numbers, which KiBoM heads "Component"
    if is_guess("standby") and "module" not in columns:
        del columns["standby"]  # a current or a power
    if is_guess("source") and not has_rates:
        del columns["source"]  # a supplier
    if is_guess("temperature"):
        spans = sum(
            bool(re.search(r"\d\D+\d\d+\D*$", t)) and len(t) > 6 for t in texts("temperature")
        )
        if 2 * spans > len(texts("temperature")):
            del columns["temperature"]  # a rated range, such as -55…+125 °C
    if is_guess("kind") and not columns.keys() & {"name", *_NAMING}:
        columns["name"] = columns.pop("kind")
    if is_guess("power") and not columns.keys() & {"kind", "thermal_resistance", "gradual_share"}:
        del columns["power"]  # a resistor's rating
    naming = next((key for key in _NAMING if key in columns), None)
    if naming and "name" not in columns and "name-column" not in answers:
        columns["name"] = columns.pop(naming)
    table = replace(table, columns=columns)
    if isinstance(answers, TableGuesses):
        answers.table = table
    return table


def _is_order_quantity(table: SheetTable, columns: dict[str, int], rows: list[SheetRow]) -> bool:
    """One figure merged over rows that each have their own designators is not theirs."""
    merged = [row for row in rows if row.cells.get(columns["quantity"], EMPTY).kind is Kind.MERGED]
    if not merged or "designators" not in columns:
        return False
    # In a drawing-office form such rows are the lines of one entry.
    if position_column(table.header.headings) is not None:
        return False
    cells = (row.cells.get(columns["designators"], EMPTY) for row in merged)
    return all(cell.kind is not Kind.MERGED and looks_like_designators(cell.text) for cell in cells)


def _numbers_rows(heading: str, texts: list[str]) -> bool:
    if normalised(heading) in ("item", "item #", "item no"):
        return 2 * sum(text[0].isdecimal() for text in texts) >= len(texts)
    return 2 * sum(text.isdecimal() for text in texts) > len(texts)


def _unread(table: SheetTable, pattern: str) -> list[int]:
    return [
        at
        for at, heading in table.header.headings.items()
        if at not in table.columns.values() and re.fullmatch(pattern, normalised(heading))
    ]


def naming_columns(table: SheetTable, answers: Answers) -> list[int]:
    """The columns that make up a name. One that only describes comes last, as a fallback."""
    columns = table.columns
    name = [columns["name"]] if "name" in columns else []
    heading = normalised(table.heading("name")) if name else ""
    if "name-column" not in answers and re.match("найменув|наименов|назва", heading):
        return name + _unread(table, r"тип(?: [еэ]\w+)?|типономі?и?нал")
    if "name-column" in answers or "designators" not in columns or re.search("[а-я]", heading):
        return name
    others = [columns[key] for key in _NAMING if key in columns]
    if "device" in columns and normalised(table.heading("device")) == "libref":
        # Altium names a chip there, and leaves its value empty.
        others = list(
            dict.fromkeys([*others[: "value" in columns], *_unread(table, "comment"), *others])
        )
    return others if "description" in heading and "value" in columns else name + others


def with_descriptive_columns(table: SheetTable, answers: Answers) -> SheetTable:
    """Adds the columns that describe a part. One of them may hold its name too."""
    found = {}
    named = table.columns.get("name")
    for key, pattern in _DESCRIBING.items():
        if answers.get(f"{key.replace('_', '-')}-column") == NO_COLUMN:
            continue
        columns = [table.columns[key]] if key in table.columns else []
        columns += [at for at in table.header.candidates.get(key, ()) if at == named]
        columns += _unread(table, pattern)
        if named is not None and re.fullmatch(pattern, normalised(table.heading("name"))):
            columns.append(named)
        if not columns and key in _LOOKS:
            columns = [at for at in _unread(table, r"field ?\d+") if _looks_like(table, at, key)]
        if columns:
            found[key] = columns[0]
    if isinstance(answers, TableGuesses):
        shown = {key: column for key, column in found.items() if column != named}
        answers.table = replace(table, columns=table.columns | shown)
    return replace(table, columns=table.columns | found)


def _looks_like(table: SheetTable, column: int, key: str) -> bool:
    top = table.header.rows[-1].number
    rows = (row for row in table.sheet.rows[:_SAMPLE] if row.number > top)
    texts = [text for row in rows if (text := row.text(column))]
    return 2 * sum(bool(re.fullmatch(_LOOKS[key], text)) for text in texts) > len(texts)


def group_headings(table: SheetTable, body: Body) -> dict[int, str]:
    """By row, the heading such as "Мікросхеми" over the run of designators that it is in."""
    above = [each for each in body.skipped if each.reason is Skip.GROUP]
    above.sort(key=lambda each: -each.row)
    found: dict[int, str] = {}
    heading, letters = "", ""
    for row in body.entries if above else ():
        own = re.split(r"[\d\s]", name_key(row.text(table.columns.get("designators"))))[0]
        while above and above[-1].row < row.number:
            heading, letters = above.pop().text, own
        if own and own == letters:
            found[row.number] = heading
    return found


def descriptions(table: SheetTable, row: SheetRow, name: str) -> dict[str, str]:
    """The row's descriptive fields, but for one that is only its name again."""
    found = {}
    for key in _DESCRIBING:
        if (column := table.columns.get(key)) is not None:
            text = " ".join(row.text(column).split())
            is_the_name = column == table.columns.get("name") and text == name
            if text != "~" and not is_blank(text) and not is_the_name:
                found[key] = text
    return found


def name_of(table: SheetTable, row: SheetRow, naming: list[int]) -> str:
    if len(naming) < 2:
        pieces = [text for column in naming if (text := row.text(column))]
    else:
        pieces = []
        for column in naming:
            text = row.text(column)
            if column == table.columns.get("package"):
                text = text.rpartition(":")[2]  # KiCad puts the library's name first
            if text != "~" and not is_blank(text) and not any(text in piece for piece in pieces):
                pieces.append(text)
    return " ".join((", ".join(pieces) or row.text(table.columns.get("name"))).split())


def correct_rows(table: SheetTable, body: Body) -> None:
    """Joins designators that run on to the next row, and drops the summary under the list."""
    at = table.columns.get("designators")
    if at is None:
        return
    entries: list[SheetRow] = []
    for row in body.entries:
        above = entries[-1].text(at) if entries else ""
        if set(row.cells) == {at} and above.endswith((",", ";")):
            joined = Cell(f"{above} {row.text(at)}")
            entries[-1] = entries[-1]._replace(cells={**entries[-1].cells, at: joined})
        elif _is_caption(table, row):
            body.skip(row, Skip.TOTAL if len(row.cells) > 1 else Skip.REMARK)
            body.totals = [total for total in body.totals if total is not row]
        else:
            entries.append(row)
    body.entries = entries


def _is_caption(table: SheetTable, row: SheetRow) -> bool:
    if looks_like_designators(row.text(table.columns["designators"])):
        return False
    first = row.text(min(row.cells))
    return len(row.cells) <= 2 and (first.endswith(":") or (len(row.cells) == 1 and " " in first))
