"""Settles by the sheet's own products which column is a base rate, a factor, or a group's rate."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import is_blank
from workbench.importing.formats.cells import Sheet, SheetRow, column_index, column_letters, located
from workbench.importing.parts.cad import settle_columns
from workbench.importing.parts.headings import PARTS_VOCABULARY
from workbench.importing.parts.quantities import QUANTITY_MARK
from workbench.importing.parts.rates import (
    FACTOR,
    LOAD_SYMBOL,
    ROUNDING_OF_FACTORS,
    factor_columns,
    factor_name,
    half_digit,
)
from workbench.importing.parts.totals import NOTES_READ, units_noted_in
from workbench.importing.tables.captions import TOTAL, column_numbers
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.numbers import (
    doubtful_mark,
    figure_in,
    grouping_mark,
    with_marks_settled,
)
from workbench.importing.tables.questions import DECIMAL_MARK, Answers, Guesses, QuestionError
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import SheetTable, TableGuesses
from workbench.importing.tables.units import rate_unit, time_unit

_RATES = ("base_rate", "rate", "total_rate")
_FLAGS = {key: f"{key.replace('_', '-')}-column" for key in (*_RATES, "quantity", "load")}
_ROWS_TRIED = 24
_FEWEST_ROWS = 3
_ROWS_FOR_A_SLIP = 6  # one row in so many may be miscalculated
_MOST_COLUMNS = 11
_MOST_IN_DOUBT = 3  # columns whose two readings are tried in every combination
_POWERS = (0, 3, 6, 9)  # between columns whose headings give no units
_OF_RATES = re.compile(r"λ|нтенсивн|failure|\brate|\bfits?\b|1 ?/ ?[hчг]|10 ?\^?- ?\d")
# These multiply out too, but to no operating failure rate.
_OTHER_FIGURES = re.compile(
    r"price|cost|цін|цен[аы]|варт|стоим|грн|руб|[$€%τ]|mass|weight|\bмас+а|\bваг|\bвес\b|share|частк"
    r"|\bдол[яи]|repair|віднов|восстан|sudden|gradual|раптов|поступов|внезапн|постепен|storage"
    r"|dormant|збері|хранен|ожидан|очікув|\btime|\bчас\b(?<!/час)|врем|^№"
    r"|(?:^|· ?)[tт][iівb]{0,2}\b"
)


class Settled(NamedTuple):
    table: SheetTable
    powers: dict[int, int]  # by column of rates: its figures are the base's times ten to this
    notices: list[Notice]
    explained: frozenset[int] = frozenset()  # the columns of the proven product and its steps


class _Product(NamedTuple):
    terms: frozenset[int]
    power: int = 0


class _Figure(NamedTuple):
    value: float
    rounding: float  # as a share of the value


def find_parts_table(sheets: Sequence[Sheet], answers: Answers) -> Settled:
    """Where two headings claim one field, that is asked only if the products leave it open."""
    tried: dict[str, str] = {}
    questions: list[QuestionError] = []
    trial = answers
    while True:
        try:
            table = find_table(sheets, PARTS_VOCABULARY, trial)
            break
        except QuestionError as question:
            if question.key not in _FLAGS.values() or question.key in trial:
                raise (questions[0] if questions else question) from None
            questions.append(question)
            tried[question.key] = next(iter(question.options))
            trial = TableGuesses({**answers, **tried})
    if isinstance(answers, Guesses) and isinstance(trial, Guesses):
        answers.topics = trial.topics | answers.topics
    table = settle_columns(table, answers)
    table = replace(table, columns=table.columns | factor_columns(table))
    table, proof, notices = _with_thousands(_as_answered(table, answers), answers)
    settled = proof.result
    for asked in questions:
        claimants = {column_index(letters) for letters in asked.options}
        if settled is None or not claimants <= proof.explained:
            raise asked
    if settled and isinstance(answers, TableGuesses):
        answers.table = settled.table
    settled = settled or Settled(table, {}, list(proof.broken_products()))
    return settled._replace(notices=notices + settled.notices)


def _as_answered(table: SheetTable, answers: Answers) -> SheetTable:
    """The products must be tried on the numbers that will be read."""
    grouping = {}
    if mark := grouping_mark(answers):
        keys = {at: key for key, at in table.columns.items()}
        grouping = {at: mark for at in table.header.headings if _may_multiply(keys.get(at, ""))}
    if "quantity" in table.columns and (answer := answers.get(QUANTITY_MARK.key)):
        grouping[table.columns["quantity"]] = ".," if answer == "thousands" else ""
    return with_marks_settled(table, grouping)


def _with_thousands(
    table: SheetTable, answers: Answers
) -> tuple[SheetTable, "_Proof", list[Notice]]:
    """Reads 1,000 as a thousand in the columns where the products hold only so."""
    plain = _Proof(table, answers)
    doubtful, quantity = plain.doubtful, table.columns.get("quantity")
    is_open = plain.slips or (not plain.result and len(table.sheet.rows) < 2 * _ROWS_TRIED)
    if not doubtful or DECIMAL_MARK.key in answers or not (is_open or quantity in doubtful):
        return table, plain, []
    most = len(doubtful) if len(doubtful) <= _MOST_IN_DOUBT else 1
    trials: dict[tuple[int, ...], _Proof] = {(): plain}
    for size in range(1, most + 1):
        trials |= {each: _Proof(table, answers, each) for each in combinations(doubtful, size)}
    # A product that is a thousand times off as a whole would pass for a change of unit.
    reach = {
        each: len(proof.explained)
        for each, proof in trials.items()
        if proof.result and not proof.slips and not (each and any(proof.result.powers.values()))
    }
    best = [each for each in reach if reach[each] == max(reach.values())]
    best = [each for each in best if trials[each].explained.issuperset(each)]
    if len(best) != 1 or (not best[0] and plain.result and any(plain.result.powers.values())):
        return table, plain, []
    grouping = dict.fromkeys(best[0], ".,")
    if quantity is not None and quantity in trials[best[0]].explained & doubtful.keys():
        grouping.setdefault(quantity, "")
    cause = _("“{text}” was read as {number}: the sheet's own products hold only so.")
    notices = []
    for at in best[0]:
        row = doubtful[at]
        text = cause.format(text=row.text(at), number=re.sub(r"\D", "", row.text(at)))
        notices.append(Notice(Severity.NOTE, located(table.origin.cell(row.number, at), text)))
    table = with_marks_settled(table, grouping)
    return table, _Proof(table, answers) if grouping else plain, notices


def _may_multiply(key: str) -> bool:
    return not key or key in _FLAGS or key.startswith(FACTOR)


class _Proof:
    def __init__(self, table: SheetTable, answers: Answers, grouped: Collection[int] = ()) -> None:
        """In the columns of `grouped`, a number such as 1,200 is taken for over a thousand."""
        self._table = table
        self._grouped = grouped
        self._answers = answers
        self._keys = {column: key for key, column in table.columns.items()}
        self._quantity = table.columns.get("quantity")
        self._figures: dict[int, list[_Figure | None]] = {}
        self._unreadable: set[tuple[int, int]] = set()  # by row and column
        self._products: dict[int, _Product] = {}
        self._rows: list[SheetRow] = []
        self._slips: dict[int, int] = {}  # by the column of a product
        self._broken: dict[int, tuple[tuple[int, ...], list[int]]] = {}  # its terms and wrong rows
        self.doubtful: dict[int, SheetRow] = {}  # by column, a row with a number such as 1,200
        self.explained: set[int] = set()
        self.result = self._settled()
        self.slips = sum(self._slips.get(column, 0) for column in self.explained)

    def broken_products(self) -> Iterator[Notice]:
        """The rows that keep a product which holds in most from settling the columns."""
        cause = _(
            "Most rows have {formula}, but this one does not, so the columns were read by their "
            "headings alone. Check the row's figures."
        )
        for column, (terms, rows) in self._broken.items():
            # Columns that are headed as this product are checked in each row anyway.
            is_headed = all(at in self._keys for at in (column, *terms)) and (
                self._keys[column] == ("total_rate" if self._quantity in terms else "rate")
            )
            if not is_headed and any(map(self._is_rate, (column, *terms))):
                text = cause.format(formula=self._formula(column, terms))
                for row in rows:
                    where = self._table.origin.cell(self._rows[row].number, column)
                    yield Notice(Severity.WARNING, located(where, text))

    def _formula(self, column: int, terms: Collection[int]) -> str:
        named = (f"{column_letters(at)} ({self._heading(at)})" for at in (column, *sorted(terms)))
        return f"{next(named)} = {' × '.join(named)}"

    def _settled(self) -> Settled | None:
        # Prices and masses multiply out too, so a heading or a note must speak of rates.
        is_headed = any(map(self._is_rate, self._table.header.headings))
        if not is_headed and not self._has_noted_unit():
            return None
        self._figures = dict(self._columns_of_figures())
        if len(self._figures) > _MOST_COLUMNS:
            return None
        for column in self._figures.keys() - {self._quantity}:
            if product := self._product_in(column):
                self._products[column] = product
        expanded = {column: self._expanded(column) for column in self._products}
        rates = [
            column
            for column, product in expanded.items()
            if not self._is_factor(column)
            and (not is_headed or any(map(self._is_rate, (column, *product.terms))))
        ]
        if not rates:
            return None
        last = max(rates, key=lambda column: self._rank(column, expanded[column]))
        terms = expanded[last].terms
        steps = {at: each for at, each in expanded.items() if each.terms <= terms}
        self.explained = {*terms, *steps}
        return self._with_roles(last, steps)

    def _has_noted_unit(self) -> bool:
        rows = self._table.sheet.rows
        above = [row for row in rows[:NOTES_READ] if row.number < self._table.header.rows[0].number]
        return any(map(units_noted_in, [*above, *rows[-_FEWEST_ROWS:]]))

    def _heading(self, column: int) -> str:
        return self._table.header.headings.get(column, "")

    def _is_rate(self, column: int) -> bool:
        if self._keys.get(column) in _RATES:
            return True
        return bool(_OF_RATES.search(normalised(self._heading(column)))) and not (
            self._is_factor(column) or self._keys.get(column)
        )

    def _is_factor(self, column: int) -> bool:
        key = self._keys.get(column, "")
        return key not in _RATES and bool(
            key.startswith(FACTOR) or key == "load" or factor_name(self._heading(column))
        )

    def _columns_of_figures(self) -> Iterator[tuple[int, list[_Figure | None]]]:
        table = self._table
        below = [row for row in table.sheet.rows if row.number > table.header.rows[-1].number]
        rows = [row for row in below[:: len(below) // _ROWS_TRIED + 1] if self._is_entry(row)]
        self._rows = rows
        for column, heading in sorted(table.header.headings.items()):
            key = self._keys.get(column, "")
            if not _may_multiply(key):
                continue
            if not key and (
                table.vocabulary.ignores(heading)
                or _OTHER_FIGURES.search(normalised(heading))
                or (time_unit(heading) and not self._is_rate(column))
            ):
                continue
            figures = [self._figure_in(row, column) for row in rows]
            filled = sum(not is_blank(row.text(column)) for row in rows)
            if 2 * sum(map(bool, figures)) > filled:
                self._unreadable.update(
                    (at, column)
                    for at, row in enumerate(rows)
                    if not figures[at] and not is_blank(row.text(column))
                )
                yield column, figures

    def _figure_in(self, row: SheetRow, column: int) -> _Figure | None:
        number = figure_in(row, column)
        if number and doubtful_mark(row.cells[column]):
            self.doubtful.setdefault(column, row)
            if column in self._grouped:
                number = number.scaleb(3)
        return _figure(number)

    def _is_entry(self, row: SheetRow) -> bool:
        name = row.text(self._table.columns.get("name", min(row.cells)))
        if TOTAL.match(name or row.text(min(row.cells))):
            return False
        if len(name) < 3 and column_numbers(row):
            return False
        return self._quantity is None or bool(figure_in(row, self._quantity))

    def _product_in(self, column: int) -> _Product | None:
        """The columns that multiply to this one: to its last digit, or else as rounded factors."""
        others = [at for at in self._figures if at != column]
        stated = self._figures[column]
        rows = [row for row, figure in enumerate(stated) if figure]
        values = [figure.value for figure in stated if figure]
        if len(rows) > _FEWEST_ROWS and math.isclose(2 * values[-1], sum(values), rel_tol=0.01):
            rows.pop()  # a total, whatever its label
        if len(rows) < _FEWEST_ROWS:
            return None
        found = []
        for is_loose in (False, True):
            for size in range(2, len(others) + 1):
                for terms in combinations(others, size):
                    if fit := self._fit(column, terms, rows, is_loose):
                        slips, product = fit
                        found.append((slips, is_loose, product.power != 0, size, terms, product))
            if any(slips == 0 for slips, *_rest in found):
                break
        if not found:
            return None
        self._slips[column] = min(found)[0]
        return min(found)[-1]

    def _fit(
        self, column: int, terms: tuple[int, ...], rows: list[int], is_loose: bool
    ) -> tuple[int, _Product] | None:
        """How many rows are miscalculated, if the others prove the product."""
        allowed = len(rows) // _ROWS_FOR_A_SLIP
        # Most sets of columns fail in the first rows.
        powers: Counter[int] = Counter()
        for row in rows[: allowed + 4]:
            ratio, slack = self._ratio(column, terms, row, is_loose)
            power = round(math.log10(ratio)) if 0 < ratio < math.inf else 0
            if abs(ratio / 10.0**power - 1) <= slack:
                powers[power] += 1
        for power in sorted((each for each, hits in powers.items() if hits > 1), key=abs):
            if abs(power) not in _POWERS and not self._units_differ_by(column, terms, power):
                continue
            # A subtotal has a quantity and a sum, but nothing to multiply.
            tried = [
                row
                for row in rows
                if any(self._figures[at][row] for at in terms if at != self._quantity)
                and not any((row, at) in self._unreadable for at in terms)
            ]
            held = self._rows_held(column, terms, tried, power, is_loose)
            slips = len(tried) - len(held)
            distinct = {tuple(self._figures[at][row] for at in terms) for row in held}
            is_proof = slips <= len(tried) // _ROWS_FOR_A_SLIP and len(distinct) >= _FEWEST_ROWS
            if not is_proof and (is_loose or not 0 < slips < len(distinct)):
                continue
            # A column of ones proves nothing: without each term, the product must fail.
            rests = ([at for at in terms if at != term] for term in terms)
            if all(
                len(held) - len(self._rows_held(column, rest, held, power, is_loose))
                > (slips if is_proof else 0)
                for rest in rests
            ):
                if is_proof:
                    return slips, _Product(frozenset(terms), power)
                self._broken.setdefault(column, (terms, [row for row in tried if row not in held]))
        return None

    def _rows_held(
        self, column: int, terms: Sequence[int], rows: list[int], power: int, is_loose: bool
    ) -> list[int]:
        ratios = ((row, *self._ratio(column, terms, row, is_loose)) for row in rows)
        return [row for row, ratio, slack in ratios if abs(ratio / 10.0**power - 1) <= slack]

    def _ratio(
        self, column: int, terms: Sequence[int], row: int, is_loose: bool
    ) -> tuple[float, float]:
        """The stated figure over the product, and how far rounding may take that from one."""
        ratio, slack = self._figures[column][row] or (0.0, 0.0)
        slack += ROUNDING_OF_FACTORS if is_loose else 1e-6
        for at in terms:
            if figure := self._figures[at][row]:
                ratio /= figure.value
                if is_loose and figure.value < 1:
                    slack += min(figure.rounding, 0.05)
        return ratio, slack

    def _units_differ_by(self, column: int, terms: Sequence[int], power: int) -> bool:
        unit = rate_unit(self._heading(column))
        return bool(unit and unit.scaleb(power) in (rate_unit(self._heading(at)) for at in terms))

    def _expanded(self, column: int, seen: frozenset[int] = frozenset()) -> _Product:
        """The product in terms that are no products themselves."""
        product = self._products.get(column)
        seen |= {column}
        if product is None or product.terms & seen:
            return _Product(frozenset({column}))
        parts = [self._expanded(at, seen) for at in product.terms]
        terms = frozenset().union(*(part.terms for part in parts))
        if len(terms) < sum(len(part.terms) for part in parts):
            return product
        return _Product(terms, product.power + sum(part.power for part in parts))

    def _rank(self, column: int, product: _Product) -> tuple[bool, int, bool, int]:
        """The sheet's result is its longest product, of those that the headings bear out."""
        is_known = self._is_rate(column) or all(
            at == self._quantity or self._is_rate(at) or self._is_factor(at) for at in product.terms
        )
        return is_known, len(product.terms), self._keys.get(column) in _RATES, column

    def _values(self, column: int) -> list[float]:
        return [figure.value for figure in self._figures[column] if figure]

    def _with_roles(self, last: int, steps: dict[int, _Product]) -> Settled | None:
        before, terms = self._table.columns, steps[last].terms
        roles: dict[str, int] = {}
        quantity = self._quantity
        if (
            not before.keys() & {"quantity", "designators"}
            and _FLAGS["quantity"] not in self._answers
        ):
            counts = [
                at
                for at in terms
                if not self._is_rate(at) and not self._is_factor(at)
                if all(value.is_integer() for value in self._values(at))
            ]
            if counts:
                quantity = roles["quantity"] = max(counts, key=lambda at: sum(self._values(at)))
        piece = terms - {quantity}
        base = min(
            piece,
            key=lambda at: (not self._is_rate(at), self._is_factor(at), at),
        )
        if before.get("rate", base) not in self.explained and (
            self._keys.get(base) == "base_rate" or not self._is_rate(last)
        ):
            return None  # the product does not bear on the stated rate
        is_one_each = quantity in self._figures and set(self._values(quantity)) == {1}
        if quantity in terms or (is_one_each and self._keys.get(last) == "total_rate"):
            roles["total_rate"] = last
        if len(piece) == 1:
            roles["base_rate" if self._keys.get(base) == "base_rate" else "rate"] = base
        else:
            roles["base_rate"] = base
            same = [at for at in steps if steps[at].terms == piece and at not in roles.values()]
            # A rate rounded to 0.03 must not replace the 0.026 that the sheet went on with.
            if same and quantity is not None and quantity in terms:
                same = [at for at in same if self._leads_to(last, at, quantity, steps)]
            if same:
                roles["rate"] = before["rate"] if before.get("rate") in same else same[-1]
            for at in sorted(piece - {base}):
                key = self._factor_key(at)
                roles[f"{key} ({at + 1})" if key in roles else key] = at
        columns = self._others_kept(roles, len(piece) > 1) | roles
        formula = self._formula(last, terms)
        where = self._table.origin.cell(self._table.header.rows[0].number, last)
        answered = [key for key, flag in _FLAGS.items() if flag in self._answers]
        if any(columns.get(key) != before.get(key) for key in answered):
            self.explained.clear()
            cause = _("The columns were read as answered, although the sheet has {formula}.")
            warning = Notice(Severity.WARNING, located(where, cause.format(formula=formula)))
            return Settled(self._table, {}, [warning])
        powers = {base: 0} | {at: each.power for at, each in steps.items() if base in each.terms}
        notices = []
        if columns != before:
            cause = _("The columns were read by the sheet's own arithmetic: {formula}.")
            notices.append(Notice(Severity.NOTE, located(where, cause.format(formula=formula))))
        ordered = dict(sorted(columns.items(), key=lambda pair: pair[1]))
        table = self._table if columns == before else replace(self._table, columns=ordered)
        return Settled(table, powers, notices, frozenset(self.explained))

    def _leads_to(self, last: int, rate: int, quantity: int, steps: dict[int, _Product]) -> bool:
        """Whether the printed rates of single pieces give the printed rates of their groups."""
        power = steps[last].power - steps[rate].power
        rows = [row for row, figure in enumerate(self._figures[last]) if figure]
        held = self._rows_held(last, list(steps[last].terms), rows, steps[last].power, False)
        ratios = (self._ratio(last, (rate, quantity), row, False) for row in held)
        return all(abs(r / 10.0**power - 1) <= slack + ROUNDING_OF_FACTORS for r, slack in ratios)

    def _factor_key(self, column: int) -> str:
        if (key := self._keys.get(column, "")).startswith(FACTOR):
            return key
        heading = self._heading(column)
        return FACTOR + (factor_name(heading) or " ".join(re.split(r"[=;\s]+", heading)).strip())

    def _others_kept(self, roles: dict[str, int], has_factors: bool) -> dict[str, int]:
        """The columns that stay as headed. A factor that the sheet leaves out is not applied."""
        kept: dict[str, int] = {}
        for key, column in self._table.columns.items():
            if column in self.explained and key != "quantity":
                continue
            is_factor = key.startswith(FACTOR) and column in self._figures
            if is_factor and (values := set(self._values(column))) - {1}:
                if LOAD_SYMBOL.fullmatch(normalised(key.removeprefix(FACTOR))) and max(values) <= 1:
                    kept.setdefault("load", column)
                    continue
                if has_factors:
                    continue
            kept[key] = column
        return kept


def _figure(number: Decimal | None) -> _Figure | None:
    if not number:
        return None
    # A workbook keeps no trailing zeros, so 1 may have been 1.00.
    most = 0.1 if number >= Decimal("0.1") else 0.35
    return _Figure(float(number), min(half_digit(number) / float(number), most))
