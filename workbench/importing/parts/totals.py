"""The totals that a parts list states: which rows they are, and whether its parts give them."""

import math
import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate

from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity, is_blank
from workbench.importing.formats.cells import Cell, SheetRow, located
from workbench.importing.parts.headings import STATED_TOTAL
from workbench.importing.parts.rates import FACTOR, ROUNDING_OF_FACTORS, half_digit
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.numbers import CellNumber, Reading, figure_in
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.units import RATE_UNITS, rate_unit, rate_units_in
from workbench.parts.part import Part
from workbench.parts.rates import operating_rate

_OF_ONE_PIECE = re.compile(r"одн|один|each|piece|unit|\bper (?:part|item)|шт")
_LABEL_WITH_FIGURE = re.compile(
    r"(?:[^:=]*[:=]|[^\W\d]+(?: [-–—])?\s)\s*(?P<figure>\d.*?)\s*(?P<pieces>шт|pcs?)?\.?",
    re.IGNORECASE,
)
_RATES = ("total_rate", "rate", "base_rate")
NOTES_READ = 20
_GREATEST_SUM_IN_FULL = Decimal("0.01")


def drop_unlabelled_totals(table: SheetTable, body: Body) -> None:
    """A last row that sums up the others is their total, whatever its label."""
    columns = table.columns
    if len(body.entries) < 3 or "quantity" not in columns:
        return
    *others, last = body.entries
    if last.text(columns.get("designators")):
        return
    is_named = "name" not in columns or any(last.text(columns.get(k)) for k in ("name", "value"))
    if is_blank(last.text(columns["quantity"])):
        is_total = _sums_rates(table, last, others)
    else:
        # Its own product, or a list too short to rule out chance, shows a part.
        count, rest = figure_in(last, columns["quantity"]), Decimal(0)
        for row in others:
            rest += figure_in(row, columns["quantity"]) or 0
            if count is None or rest > count:
                return
        is_total = count == rest and (
            not is_named
            or (
                len(others) > 2
                and not _is_near(
                    figure_in(last, columns.get("total_rate")), _group_rate(table, last)
                )
                and _sums_rates(table, last, others)
            )
        )
    if is_total:
        body.skip(body.entries.pop(), Skip.TOTAL)


def _sums_rates(table: SheetTable, total: SheetRow, rows: list[SheetRow]) -> bool:
    if (at := _summed_column(table, total)) is None:
        return False
    rated = [(row, rate) for row in rows if (rate := _group_rate(table, row))]
    sums = (sum(rate for _row, rate in rated), _column_sum([row for row, _rate in rated], at))
    return len(rated) > 1 and any(_is_near(figure_in(total, at), each) for each in sums)


def _summed_column(table: SheetTable, total: SheetRow) -> int | None:
    """Where a total row gives the rate of the whole. Sums under other columns mean nothing."""
    key = next((key for key in _RATES if key in table.columns), "")
    return table.columns[key] if key and figure_in(total, table.columns[key]) else None


def _column_sum(rows: Sequence[SheetRow], column: int) -> float:
    return float(sum(figure_in(row, column) or 0 for row in rows))


def _group_rate(table: SheetTable, row: SheetRow) -> float:
    """In the sheet's own unit."""
    columns = table.columns
    rate = figure_in(row, columns.get("rate"))
    if rate is None:
        factors = (figure_in(row, at) or 1 for key, at in columns.items() if key.startswith(FACTOR))
        rate = (figure_in(row, columns.get("base_rate")) or Decimal(0)) * math.prod(factors)
    return float(rate * (figure_in(row, columns.get("quantity")) or 0))


def _is_near(stated: Decimal | None, found: float, scale: float = 1.0) -> bool:
    if not stated:
        return False
    rounding = min(half_digit(stated) * scale, found / 10)
    return abs(float(stated) * scale - found) <= rounding + ROUNDING_OF_FACTORS * found


def units_noted_in(row: SheetRow) -> list[tuple[Decimal | None, Decimal]]:
    return list(rate_units_in(" ".join(cell.text for cell in row.cells.values())))


def noted_unit(table: SheetTable, body: Body) -> Decimal | None:
    """The one unit of rates that the titles and the notes under the list give."""
    first, last = table.header.rows[0].number, body.entries[-1].number
    above = [row for row in table.sheet.rows[:NOTES_READ] if row.number < first]
    below = [row for row in table.sheet.rows[-NOTES_READ:] if row.number > last]
    units = set()
    for row in above + below:
        for figure, unit in units_noted_in(row):
            # A figure may be a requirement. It shows the unit only if it is the list's own sum.
            if figure is None or _is_near(figure, sum(_group_rate(table, r) for r in body.entries)):
                units.add(unit)
    if body.totals and (at := _summed_column(table, body.totals[-1])) is not None:
        # A total written in full, 4.2·10⁻⁶, under figures that add up to 4.2.
        stated = figure_in(body.totals[-1], at)
        if stated and stated < _GREATEST_SUM_IN_FULL:
            found = sum(_group_rate(table, row) for row in body.entries)
            units.update(
                unit
                for unit, _label in RATE_UNITS.values()
                if unit < 1 and _is_near(stated, found * float(unit))
            )
    return units.pop() if len(units) == 1 else None


def share_out_group_rates(
    table: SheetTable,
    body: Body,
    figures: dict[str, list[Reading]],
    powers: dict[int, int],
    answers: Answers,
) -> Iterator[Notice]:
    """Divides by the quantity the rates that the total, or the user, shows to be of groups."""
    key = "total_rate" if "total_rate" in figures else "rate"
    answer = answers.get(STATED_TOTAL.key)
    if key not in figures or "quantity" not in figures or answer == "parts":
        return
    if answer != "groups" and not (
        _total_shows_groups(table, body, key, answers) or _grows_with_quantity(table, body, answers)
    ):
        return
    figures["rate"] = [
        CellNumber(rate.number / count.number, rate.is_percent)
        if isinstance(rate, CellNumber) and isinstance(count, CellNumber) and count.number
        else rate
        for rate, count in zip(figures.pop(key), figures["quantity"], strict=True)
    ]
    if not rate_unit(table.heading(key)) and not powers:
        powers.update({table.columns[each]: 0 for each in _RATES if each in table.columns})
    table.columns["rate"] = table.columns.pop(key)
    STATED_TOTAL.guessed(answers, "groups")
    text = _("“{heading}” was read as the rate of a whole row, and divided by the quantity.")
    cause = text.format(heading=table.heading("rate"))
    yield Notice(Severity.WARNING, located(table.heading_cell("rate"), cause))


def _grows_with_quantity(table: SheetTable, body: Body, answers: Answers) -> bool:
    """Whether the rate is the quantity times the base rate times one factor that has no column."""
    columns = dict(table.columns)
    if "total_rate" in columns or "rate-column" in answers or "base_rate" not in columns:
        return False
    at = columns.pop("rate")
    unrated = replace(table, columns=columns)
    ratios, counts = [], set()
    for row in body.entries[:NOTES_READ]:
        if (rate := figure_in(row, at)) and (product := _group_rate(unrated, row)):
            ratios.append((rate, product))
            counts.add(figure_in(row, columns["quantity"]))
    if len(counts) < 3:
        return False
    rate, product = max(ratios)
    return all(_is_near(each, own * float(rate) / product) for each, own in ratios)


def _is_of_pieces(table: SheetTable, key: str) -> bool:
    return key == "base_rate" or bool(_OF_ONE_PIECE.search(normalised(table.heading(key))))


def _total_shows_groups(table: SheetTable, body: Body, key: str, answers: Answers) -> bool:
    columns = table.columns
    if not body.totals or len(body.entries) < 3 or len(columns.keys() & _RATES) > 1:
        return False
    total = body.totals[-1]
    stated = figure_in(total, columns[key])
    if not _is_near(stated, _column_sum(body.entries, columns[key])):
        return False
    # A row that sums every column may be a spreadsheet's AutoSum, so that is asked.
    return key == "total_rate" or not (
        "rate-column" in answers
        or figure_in(total, columns["quantity"])
        or _is_of_pieces(table, key)
        or _is_near(stated, sum(_group_rate(table, row) for row in body.entries))
    )


def check_totals(
    table: SheetTable,
    body: Body,
    parts: Sequence[Part],
    scales: dict[str, Decimal],
    answers: Answers,
    is_whole: bool,
) -> Iterator[Notice]:
    """Asks about a total that the parts do not give, unless rows were left out on purpose."""
    rates = list(_rate_totals(table, body, parts, scales))
    wrong_rates = [text for text in rates if text]
    wrong_counts = list(_wrong_counts(table, body, parts))
    is_counted = all(part.quantity is not None for part in parts)
    # A right sum of rates shows that no row is lost, whatever the sum of quantities says.
    doubts = wrong_rates or ([] if rates or not is_counted else wrong_counts)
    if (
        (doubts or STATED_TOTAL.key in answers)
        and STATED_TOTAL.answer(answers) is None
        and is_whole
    ):
        options = {value: _(label) for value, label in STATED_TOTAL.options.items()}
        if not wrong_rates or not table.columns.keys() & {"rate", "total_rate"}:
            del options["groups"]
        raise STATED_TOTAL.question(f"{doubts[0]}\n{_('How is the list to be read?')}", options)
    for text in wrong_rates + wrong_counts:
        yield Notice(Severity.WARNING, text)
    counted = sum(part.quantity or 0 for part in parts)
    last = parts[-1]
    if len(parts) > 3 and not last.designators and counted and counted == 2 * (last.quantity or 0):
        cause = _("The quantity equals the sum of all the others. Is this row a total?")
        where = table.origin.row(body.entries[-1].number)
        yield Notice(Severity.WARNING, located(where, cause), (len(parts) - 1, "quantity"))


def _spans(body: Body) -> Iterator[tuple[SheetRow, list[tuple[int, int]]]]:
    """Each total row, and the runs of entries that it may sum: above it, or else below."""
    numbers = [row.number for row in body.entries] if body.totals else []
    totals = sorted(body.totals, key=lambda row: row.number)
    cuts = [0, *(bisect(numbers, row.number) for row in totals), len(numbers)]
    for at, row in enumerate(totals, 1):
        above = [(start, cuts[at]) for start in (0, *reversed(cuts[max(1, at - 100) : at]))]
        yield row, [*above, (cuts[at], cuts[at + 1]), (0, len(numbers))]


def _figure_in_label(table: SheetTable, row: SheetRow) -> tuple[Decimal | None, bool]:
    """The figure of "Итого: 11,64", and whether it can only be a count of pieces."""
    for cell in row.cells.values():
        if found := _LABEL_WITH_FIGURE.fullmatch(cell.text):
            figure = figure_in(SheetRow(row.number, {0: Cell(found["figure"])}), 0)
            return figure, bool(found["pieces"]) or not table.columns.keys() & {*_RATES, "mtbf"}
    return None, False


def _wrong_counts(table: SheetTable, body: Body, parts: Sequence[Part]) -> Iterator[str]:
    running = [0, *accumulate(part.quantity or 0 for part in parts)]
    for row, spans in _spans(body):
        at = table.columns.get("quantity")
        stated = figure_in(row, at)
        if stated is None and (labelled := _figure_in_label(table, row))[1]:
            at, stated = min(row.cells), labelled[0]
        sums = [running[end] - running[start] for start, end in spans]
        # A fraction here is a sum of rates that a merged label has moved to the left.
        if at is not None and stated is not None and stated % 1 == 0 and stated not in sums:
            cause = _("The total is {stated}, but the parts read above it come to {counted}.")
            where = table.origin.cell(row.number, at)
            yield located(where, cause.format(stated=f"{stated:g}", counted=sums[0]))


def _rate_totals(
    table: SheetTable, body: Body, parts: Sequence[Part], scales: dict[str, Decimal]
) -> Iterator[str]:
    """For each stated sum of rates, what is wrong with it, or an empty text."""
    if not body.totals:
        return
    groups = []
    for part in parts:
        if (rate := operating_rate(part)) is None or part.quantity is None:
            return  # the missing figure is reported in its own row
        groups.append(rate * part.quantity)
    running = [0.0, *accumulate(groups)]
    counts = [0, *accumulate(part.quantity or 0 for part in parts)]
    own_unit = next((float(scales[key]) for key in _RATES if key in scales), 1.0)
    keys = {at: key for key, at in table.columns.items()}
    for row, spans in _spans(body):
        sums = [running[end] - running[start] for start, end in spans]
        if (at := _summed_column(table, row)) is None or not (stated := figure_in(row, at)):
            # The total may be a sentence: "λ = 4.2·10⁻⁶ 1/h".
            written = [(figure, float(unit)) for figure, unit in units_noted_in(row) if figure]
            bare, is_count = _figure_in_label(table, row)
            if bare and not written and not is_count:
                if any(bare == counts[end] - counts[start] for start, end in spans):
                    continue
                named = rate_unit(re.split("[:=]", row.text(min(row.cells)))[0])
                written = [(bare, 1.0), (bare, float(named or own_unit))]
            if any(_is_near(figure, found, unit) for figure, unit in written for found in sums):
                yield ""
            elif written:
                figure, unit = written[-1]
                yield _mismatch(table.origin.row(row.number), float(figure) * unit, sums[0])
            continue
        # A plain sum of the rates of single pieces is no claim about the whole.
        if (
            keys[at] != "total_rate"
            and (len(parts) < 3 or _is_of_pieces(table, keys[at]))
            and any(_is_near(stated, _column_sum(body.entries[a:b], at)) for a, b in spans[:2])
        ):
            continue
        scale = float(scales[keys[at]])
        # The total may be written in full, or in a unit that its label names.
        units = (scale, 1.0, float(rate_unit(row.text(min(row.cells))) or 1))
        if any(_is_near(stated, found, unit) for found in sums for unit in units) or (
            keys[at] == "total_rate"
            and any(
                _sums_rounded(stated, body.entries[a:b], groups[a:b], at, scale)
                for a, b in spans[:2]
            )
        ):
            yield ""
            continue
        yield _mismatch(table.origin.cell(row.number, at), float(stated) * scale, sums[0])


def _mismatch(where: str, stated: float, found: float) -> str:
    cause = _("The total is {stated}, but the parts read above it come to {counted}.")
    shown = [format_quantity(rate, PER_MILLION_HOURS) for rate in (stated, found)]
    return located(where, cause.format(stated=shown[0], counted=shown[1]))


def _sums_rounded(
    stated: Decimal, rows: list[SheetRow], groups: list[float], column: int, scale: float
) -> bool:
    """Whether the total adds up printed products, each of which is ours but for its rounding."""
    for row, group in zip(rows, groups, strict=True):
        printed = figure_in(row, column) or Decimal(0)
        if abs(float(printed) - group / scale) > half_digit(printed) + ROUNDING_OF_FACTORS * float(
            printed
        ):
            return False
    return _is_near(stated, _column_sum(rows, column))
