"""Settles the unit of each column of a parts list: from its heading if that is credible."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from statistics import median_low

from workbench.common.i18n import _
from workbench.common.measures import PER_HOUR
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.importing.formats.cells import located
from workbench.importing.parts.headings import (
    GAMMA_UNIT,
    LIFE_UNIT,
    MTBF_UNIT,
    RATE_UNIT,
    SHARE_UNIT,
    split_gamma,
)
from workbench.importing.tables.numbers import CellNumber, Reading
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.units import (
    ONE,
    PERCENT,
    UnitQuestion,
    rate_unit,
    share_unit,
    time_unit,
)
from workbench.parts.plausibility import (
    LEAST_LIKELY,
    LEAST_LIKELY_RATE,
    LONGEST_LIKELY,
    MOST_LIKELY_RATE,
    life_looks_too_short,
)

SHARES = ("sudden_share", "gradual_share")
_ORDINARY_RATE = 1e-7


class ColumnUnits:
    """`scales` turns each column's figures into stored values. Raises a question if in doubt."""

    def __init__(
        self,
        table: SheetTable,
        figures: dict[str, list[Reading]],
        answers: Answers,
        powers: Mapping[int, int],
        noted: Decimal | None,
    ) -> None:
        """`powers` ties columns of rates to each other, and `noted` is a title's or note's unit."""
        self._powers = powers
        self._noted = noted
        self._table = table
        self._figures = figures
        self._answers = answers
        self.scales = dict.fromkeys(figures, ONE)
        self.notices: list[Notice] = []
        self._settle_rate()
        self._settle_mtbf()
        self._settle_lives()
        self._settle_shares(SHARE_UNIT, SHARES)
        self._settle_shares(GAMMA_UNIT, ("gamma",))
        for key in figures.keys() & {"cv", "load"}:
            self.scales[key] = share_unit(table.heading(key)) or ONE

    def _bare(self, key: str) -> dict[int, Decimal]:
        """By row, the column's figures that depend on its unit."""
        return {
            row: reading.number
            for row, reading in enumerate(self._figures.get(key, ()))
            if isinstance(reading, CellNumber) and reading.number > 0 and not reading.is_percent
        }

    def _settle_rate(self) -> None:
        stated: dict[str, Decimal | None] = {}
        doubtful = []
        for key, least in LEAST_LIKELY.items():
            if rates := self._bare(key):
                own = rate_unit(self._table.heading(key))
                # "1/h" often heads figures whose power of ten is given elsewhere.
                units = [own, *(self._units_elsewhere(key) if own in (None, ONE) else ())]
                median = median_low(rates.values())
                likely = [u for u in units if u and least <= median * u <= MOST_LIKELY_RATE]
                stated[key] = likely[0] if likely else own
                if not likely:
                    doubtful.append(key)
                elif likely[0] != own and RATE_UNIT.topic.answer(self._answers) is None:
                    text = _(
                        "“{heading}” was read in the unit that the sheet gives elsewhere: {unit}."
                    )
                    self._tell(
                        Severity.NOTE, key, text, format_quantity(float(likely[0]), PER_HOUR)
                    )
        self._settle(RATE_UNIT, stated, doubtful)
        if "total_rate" in self.scales:
            # It is only a check, so a wrong guess shows as warnings and changes no figure.
            lead = next(iter(stated), "total_rate")
            unit = rate_unit(self._table.heading("total_rate"))
            follows = unit is None or unit == stated.get(lead)
            self.scales["total_rate"] = unit if unit and not follows else self.scales[lead]
            own_power, lead_power = (
                self._powers.get(self._table.columns[key]) for key in ("total_rate", lead)
            )
            if own_power is not None and lead_power is not None:
                self.scales["total_rate"] = self.scales[lead].scaleb(lead_power - own_power)

    def _units_elsewhere(self, key: str) -> Iterator[Decimal | None]:
        if (own := self._powers.get(self._table.columns[key])) is not None:
            for column, power in self._powers.items():
                if unit := rate_unit(self._table.header.headings.get(column, "")):
                    yield unit.scaleb(power - own)
        if key != "dormant_rate":
            yield self._noted

    def _settle_mtbf(self) -> None:
        if times := self._bare("mtbf"):
            unit = time_unit(self._table.heading("mtbf"))
            hours = median_low(times.values()) * (unit or ONE)
            likely = unit and 1 / MOST_LIKELY_RATE <= hours <= 1 / LEAST_LIKELY_RATE
            self._settle(MTBF_UNIT, {"mtbf": unit}, [] if likely else ["mtbf"])

    def _settle_lives(self) -> None:
        rates = {row: float(rate * self.scales["rate"]) for row, rate in self._bare("rate").items()}
        stated: dict[str, Decimal | None] = {}
        doubtful = []
        for key, longest in LONGEST_LIKELY.items():
            if not (lives := self._bare(key)):
                continue
            unit = stated[key] = time_unit(split_gamma(self._table.heading(key))[1])
            hours = {row: float(life * (unit or ONE)) for row, life in lives.items()}
            unlikely = sum(
                life > longest or life_looks_too_short(rates.get(row, _ORDINARY_RATE), life)
                for row, life in hours.items()
            )
            if unit is None or 2 * unlikely >= len(hours):
                doubtful.append(key)
        self._settle(LIFE_UNIT, stated, doubtful)

    def _settle_shares(self, question: UnitQuestion, keys: Iterable[str]) -> None:
        columns = {key: shares for key in keys if (shares := self._bare(key))}
        stated = {key: share_unit(self._table.heading(key)) for key in columns}
        shown = _unit_shown_by(list(columns.values()))
        doubtful = []
        for key, shares in columns.items():
            unit = stated[key] = stated[key] or shown
            all_small = max(shares.values()) <= 1 and shown != PERCENT
            if unit is None or (all_small if unit == PERCENT else median_low(shares.values()) > 1):
                doubtful.append(key)
        self._settle(question, stated, doubtful)

    def _settle(
        self, question: UnitQuestion, stated: dict[str, Decimal | None], doubtful: list[str]
    ) -> None:
        """An answer is for the doubtful columns, or else for the first and those in its unit."""
        if not stated:
            return
        answer = question.topic.answer(self._answers)
        lead = next(iter(stated.values()))
        question.guessed(self._answers, None if doubtful else lead)
        answered = doubtful or [key for key, unit in stated.items() if unit == lead]
        if doubtful and answer is None:
            warnings = [self._warning(key, stated[key] is not None) for key in doubtful]
            raise question.topic.question("\n".join([*warnings, _("Which unit is meant?")]))
        for key, unit in stated.items():
            self.scales[key] = unit or ONE
            if answer is None:
                continue
            scale, label = question.units[answer]
            if key in doubtful:
                text = _("The column “{heading}” was read as answered: {unit}.")
            elif scale == unit:
                continue
            elif key in answered:
                text = _(
                    "The column “{heading}” was read as answered, against its heading: {unit}."
                )
            else:
                text = _(
                    "“{heading}” keeps its own unit. The answer ({unit}) is for another column."
                )
            if key in answered:
                self.scales[key] = scale
            self._tell(Severity.NOTE, key, text, unit=_(label))

    def _warning(self, key: str, is_stated: bool) -> str:
        if is_stated:
            text = _("Figures such as {figure} are not likely in the unit of “{heading}”.")
        else:
            text = _("The heading “{heading}” gives no clear unit for figures such as {figure}.")
        figure = f"{median_low(self._bare(key).values()):g}"
        cause = text.format(heading=self._table.heading(key), figure=figure)
        return located(self._table.heading_cell(key), cause)

    def _tell(self, severity: Severity, key: str, text: str, unit: str) -> None:
        cause = text.format(heading=self._table.heading(key), unit=unit)
        self.notices.append(Notice(severity, located(self._table.heading_cell(key), cause)))


def _unit_shown_by(columns: list[dict[int, Decimal]]) -> Decimal | None:
    """Shares prove their unit when most are above 1, or when two that make a whole add up to 1."""
    if any(median_low(shares.values()) > 1 for shares in columns):
        return PERCENT
    if len(columns) == 2:
        sums = [share + columns[1][row] for row, share in columns[0].items() if row in columns[1]]
        if sums and median_low(sums) == 1:
            return ONE
    return None
