"""Tells by their words the rows of a table that are no entries: totals, results, notes, frames."""

import re
from collections.abc import Mapping

from workbench.importing.formats.cells import SheetRow
from workbench.importing.tables.drawing_form import is_caption
from workbench.importing.tables.skipped_rows import Skip

_IN_ALL = "разом|всього|усього|загалом|підсумок|итого?|всего"
_WHOLE = "груп|модул|блок|вироб|издели|пристро|устройств|систем|розділ|раздел"
# "Total", "sum" and "сумарний" also begin the names of real items, such as a sum amplifier.
TOTAL = re.compile(
    rf"\W*(?:(?:проміжний |промежуточный |загальний |общий )?(?:{_IN_ALL})\b"
    r"|(?:(?:grand |sub ?)?totals?|sum|сума|сумма|σ|∑|\uf053|\uf0e5)"
    r"(?:\W*$| ?[:,(=]| \d[\d\s.,]*$| (?:for|of|per|parts|quantity|failure|по|за|для)\b)"
    r"|(?:сумм?арн|загальн|общ)\w+(?:\W*$|\s+(?:[іи]нтенс|кільк|колич|λ))"
    rf"|[ву] ц[іе]лому?\b|по (?:{_WHOLE})|[σ∑] ?(?:λ|ni?\b)|λ ?[σ∑]"
    rf"|[^,:]+[,:] ?(?:{_IN_ALL})\W*$)",
    re.IGNORECASE,
)
_RESULT = re.compile(
    r"(?:середн\w+ |средн\w+ )?(?:наробіток|напрацювання|наработка|час|время) (?:на|до|без)"
    r"|(?:[ій]мовірність|вероятность) (?:без|відмов|отказ)|mt[bt]f\b|mean time\b"
    rf"|[іи]нтенсивн\w+ \w+ (?:{_WHOLE})",
    re.IGNORECASE,
)
_CONTINUED = re.compile(r"(?:продовж|продолж|закінч|окончан|кінець)\w* табл", re.IGNORECASE)
_NOTE = re.compile(
    r"(?:примітк[аи]|примечани[ея]|notes?|розрахував|виконав|склав|рассчитал|выполнил|составил)\W*$",
    re.IGNORECASE,
)
_MOST_COLUMNS = 40
_MOST_CELLS_OF_A_RESULT = 4  # its number, name, figure and unit


def states_result(row: SheetRow, columns: Mapping[str, int]) -> bool:
    """Whether the row gives one figure of the whole module, such as its MTBF."""
    if len(row.cells) > _MOST_CELLS_OF_A_RESULT or not _RESULT.match(row.text(columns.get("name"))):
        return False
    return sum(at in row.cells for at in columns.values()) == 2


def skip_reason(row: SheetRow, columns: Mapping[str, int]) -> Skip | None:
    """What a row with no quantity is, if its words have strayed into the columns of figures."""
    if row.text(columns.get("quantity"))[:1].isdecimal():
        return None
    first = row.text(min(row.cells))
    if _CONTINUED.match(first):
        return Skip.TITLE
    if _NOTE.match(first) and not any(cell.text[:1].isdecimal() for cell in row.cells.values()):
        return Skip.REMARK
    if "quantity" in columns and not row.text(columns.get("designators")):
        name = row.text(columns.get("name"))
        if is_caption(name) or (
            not name and any(is_caption(row.text(at)) for at in columns.values())
        ):
            return Skip.FRAME
    return None


def column_numbers(row: SheetRow) -> tuple[int, ...]:
    """The numbers of a row such as 2, 3, 5 or А, 1, 2, 3 = 1·2. Empty if it is no such row."""
    texts = [cell.text.partition("=")[0].strip("(). ") for _at, cell in sorted(row.cells.items())]
    for letter in "АБВ":
        if texts[:1] == [letter]:
            del texts[0]
    if len(row.cells) < 3 or not all(text.isdecimal() and len(text) < 3 for text in texts):
        return ()
    numbers = [int(text) for text in texts]
    is_rising = numbers == sorted(set(numbers))
    return tuple(numbers) if is_rising and max(numbers, default=0) <= _MOST_COLUMNS else ()
