"""An array in service under a periodic plan: its next service, and the chance of reaching it."""

import math
from collections.abc import Iterator

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number
from workbench.analyses.core.section import Formula, Method, Value
from workbench.analyses.strategies.steps import Replay, survival_error
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import HOURS
from workbench.common.numerals import format_number, format_quantity
from workbench.study.schema.plan import Plan

# A logged time that is a multiple of the period must stay one through rounding.
_SAME_TIME = 1e-9
_DUE = {
    "t_s": N_("the operating time of the next service, h"),
    "k": N_("the number of that service"),
    "τ": N_("the service period, h"),
}
_UNTIL = {
    "P(τ | d)": N_("the PFO over the time τ from now on, with d modules down"),
    "τ": N_("the operating time from now on, h"),
} | legends.FAILED_MODULES


class NextService:
    """Services fall on the multiples of the period. None falls on the very end of the life."""

    def __init__(self, plan: Plan, period: float, played: Replay, gamma: float) -> None:
        self._played, self._period, self._gamma = played, period, gamma
        self._life, now = plan.assigned_life, played.now.moment
        periods = now.time / period
        self._past = math.floor(periods + _SAME_TIME)
        is_at_service = self._past > 0 and periods - self._past < _SAME_TIME
        self._is_now = is_at_service and now.failed > 0
        self._number = self._past + (not self._is_now)
        self._is_in_life = self._number * period < self._life * (1 - _SAME_TIME)
        self._time = self._number * period if self._is_in_life else self._life
        self._left = max(self._time - now.time, 0.0)
        self._chance = played.now.forecast.survival(self._left)

    @property
    def is_urgent(self) -> bool:
        return (self._is_now and self._is_in_life) or self._chance <= self._gamma

    def sentences(self) -> Iterator[str]:
        figures = {
            "time": format_quantity(self._time, HOURS),
            "left": format_quantity(self._left, HOURS),
            "chance": format_number(self._chance),
            "gamma": format_number(self._gamma),
            "count": (failed := self._played.now.moment.failed),
        }
        if not self._is_in_life and not self._left:
            yield _("The assigned life of {time} is over, and the plan with it.").format(**figures)
            return
        if self._is_now and self._is_in_life:
            yield ngettext(
                "The plan's service is due now: replace {count} module.",
                "The plan's service is due now: replace {count} modules.",
                failed,
            ).format(**figures)
            return
        if self._is_in_life:
            text = _(
                "The plan's next service is due at {time}, in {left}. The chance of lasting "
                "until it with no replacement is {chance}."
            )
        else:
            text = _(
                "The plan has no further service. The chance of lasting to the end of the "
                "assigned life, in {left}, is {chance}."
            )
        yield text.format(**figures)
        if self._chance <= self._gamma:
            yield _("That is not above γ = {gamma}, so waiting is a risk.").format(**figures)

    def values(self) -> Iterator[Value]:
        if not self._is_in_life:
            return
        now = self._played.now
        formula = Formula("t_s = k·τ", f"{self._number}·{number(self._period)}", _DUE)
        yield Value("next_service", _("Next service of the plan"), self._time, HOURS, formula)
        trials = now.forecast.trials
        yield Value(
            "survival_to_service",
            _("PFO until the next service"),
            self._chance,
            formula=Formula(
                "P(τ | d)", f"P({number(self._left)} | d = {now.moment.failed})", _UNTIL
            ),
            method=Method.SIMULATED if trials else Method.EXACT,
            error=survival_error(self._chance, trials) if trials else None,
            is_probability=True,
        )
