"""Settles the unit of each column of a parts list: from its heading if that is credible."""

from collections.abc import Iterable
from decimal import Decimal
from statistics import median_low

from workbench.exchange.reading.cells import located
from workbench.exchange.reading.figures import Figure, Reading
from workbench.exchange.reading.parts_headings import (
    GAMMA_UNIT,
    LIFE_UNIT,
    RATE_UNIT,
    SHARE_UNIT,
    split_gamma,
)
from workbench.exchange.reading.questions import Answers
from workbench.exchange.reading.table import Table
from workbench.exchange.reading.units import (
    ONE,
    PERCENT,
    UnitQuestion,
    rate_unit,
    share_unit,
    time_unit,
)
from workbench.i18n import _
from workbench.notices import Notice, Severity
from workbench.parts.checks import life_looks_too_short

SHARES = ("sudden_share", "gradual_share")
# Per hour: from below a solder joint's rate to above a power tube's.
LEAST_LIKELY_RATE, MOST_LIKELY_RATE = 1e-11, 1e-3
# In hours. A wear-out law's mean may lie far beyond any life that a maker states.
_LONGEST_LIKELY = {"min_time": 2e6, "gamma_life": 5e6, "weibull_mean": 1e12, "dn_mean": 1e12}
_ORDINARY_RATE = 1e-7


class ColumnUnits:
    """`scales` turns each column's figures into stored values. Raises a question if in doubt."""

    def __init__(self, table: Table, figures: dict[str, list[Reading]], answers: Answers) -> None:
        self._table = table
        self._figures = figures
        self._answers = answers
        self.scales = dict.fromkeys(figures, ONE)
        self.notices: list[Notice] = []
        self._settle_rate()
        self._settle_lives()
        self._settle_shares(SHARE_UNIT, SHARES)
        self._settle_shares(GAMMA_UNIT, ("gamma",))
        if "cv" in figures:
            self.scales["cv"] = share_unit(table.heading("cv")) or ONE

    def _bare(self, key: str) -> dict[int, Decimal]:
        """By row, the column's figures that depend on its unit."""
        return {
            row: reading.number
            for row, reading in enumerate(self._figures.get(key, ()))
            if isinstance(reading, Figure) and reading.number > 0 and not reading.is_percent
        }

    def _settle_rate(self) -> None:
        if rates := self._bare("rate"):
            stated = rate_unit(self._table.heading("rate"))
            usual = float(median_low(rates.values()) * (stated or ONE))
            likely = LEAST_LIKELY_RATE <= usual <= MOST_LIKELY_RATE
            self._settle(RATE_UNIT, {"rate": stated}, [] if stated and likely else ["rate"])

    def _settle_lives(self) -> None:
        rates = {row: float(rate * self.scales["rate"]) for row, rate in self._bare("rate").items()}
        stated: dict[str, Decimal | None] = {}
        doubtful = []
        for key, longest in _LONGEST_LIKELY.items():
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
        answer = question.topic.answer(self._answers)
        if doubtful and answer is None:
            doubts = [self._doubt(key, stated[key] is not None) for key in doubtful]
            raise question.topic.question("\n".join([*doubts, _("Which unit is meant?")]))
        for key, unit in stated.items():
            if answer and key in doubtful:
                self.scales[key], label = question.units[answer]
                text = _("The column “{heading}” was read as answered: {unit}.")
                self._tell(Severity.NOTE, key, text, unit=_(label))
            elif unit:
                self.scales[key] = unit
                if answer and not doubtful and question.units[answer][0] != unit:
                    text = _("The unit of “{heading}” is clear, so the answer {unit} was not used.")
                    self._tell(Severity.WARNING, key, text, unit=answer)

    def _doubt(self, key: str, is_stated: bool) -> str:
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
