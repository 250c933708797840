"""Plans that show an MTBF at a constant failure rate. Times are summed over all the pieces."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln

from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _

MOST_FAILURES = 2000
_MOST_IN_SEQUENCE = 200
# A sequential test is cut off at this many times the failures of the fixed-length one.
_TRUNCATION = 1.5
# Its lines are moved until both true risks are between this share of those asked, and those.
_CLOSE = 0.99
_MOST_MOVES = 80


class Risks(NamedTuple):
    """The chances to reject a product of the acceptable level, and to accept a rejectable one."""

    supplier: float
    customer: float


class Prospect(NamedTuple):
    acceptance: float
    mean_time: float  # to a decision


class Decision(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"
    CONTINUE = "continue"


class Ruling(NamedTuple):
    """The total time and the count of failures at the decision, or so far."""

    decision: Decision
    time: float
    failures: int


@dataclass(frozen=True)
class TimedPlan:
    """With n failures, it accepts at `accept_at[n]`, and rejects on one more before `reject_by[n]`.

    Neither list falls, and both end at the longest time that the test can take.
    """

    accept_at: tuple[float, ...]
    reject_by: tuple[float, ...]

    @property
    def longest(self) -> float:
        return self.accept_at[-1]

    @property
    def rejection_number(self) -> int:
        return len(self.accept_at)

    @property
    def is_fixed(self) -> bool:
        return self.accept_at[0] == self.longest and not any(self.reject_by[:-1])

    def scaled(self, factor: float) -> "TimedPlan":
        return TimedPlan(
            tuple(factor * each for each in self.accept_at),
            tuple(factor * each for each in self.reject_by),
        )

    def risks(self, acceptable: float, rejectable: float) -> Risks:
        return Risks(1 - self.prospect(acceptable).acceptance, self.prospect(rejectable).acceptance)

    def prospect(self, mtbf: float) -> Prospect:
        """Exact. The mean time is the MTBF times the mean count of failures, by Wald's identity."""
        if math.isinf(mtbf):
            return Prospect(1.0, self.accept_at[0])
        if not self.is_fixed:
            return self._followed(mtbf)
        most, mean = self.rejection_number, self.longest / mtbf
        failures = gammainc(np.arange(1, most + 1), mean).sum()
        return Prospect(float(gammaincc(most, mean)), mtbf * float(failures))

    def _followed(self, mtbf: float) -> Prospect:
        """Carries the chance of each undecided count from one corner of the borders to the next."""
        counts = np.arange(self.rejection_number)
        log_factorials, going = gammaln(counts + 1), np.where(counts == 0, 1.0, 0.0)
        now = accepted = failures = 0.0
        low = high = 0
        for time in sorted({*self.accept_at, *self.reject_by} - {0.0}):
            while self.reject_by[high] <= now:
                high += 1
            own, mean = going[low : high + 1], (time - now) / mtbf
            more = counts[: own.size]
            failures += (high + 1) * float(own @ gammainc(own.size - more, mean))
            step = np.exp(more * math.log(mean) - mean - log_factorials[: own.size])
            own[:] = np.convolve(own, step)[: own.size]
            while low <= high and self.accept_at[low] <= time:
                accepted += going[low]
                failures += low * going[low]
                low += 1
            if low > high:
                break
            now = time
        return Prospect(min(float(accepted), 1.0), mtbf * float(failures))

    def ruling(self, failures: Iterable[float], time_run: float) -> Ruling:
        """The first crossing of a border decides. `failures` are total times, in order."""
        count = 0
        for time in failures:
            # A failure at the very moment of acceptance counts against the product.
            if self.accept_at[count] < time:
                return Ruling(Decision.ACCEPT, self.accept_at[count], count)
            if self.reject_by[count] and time <= self.reject_by[count]:
                return Ruling(Decision.REJECT, time, count + 1)
            count += 1
        if self.accept_at[count] <= time_run:
            return Ruling(Decision.ACCEPT, self.accept_at[count], count)
        return Ruling(Decision.CONTINUE, time_run, count)


def too_long() -> InputError:
    return InputError(
        _("No test of a practical length tells these levels apart. Raise the ratio or the risks.")
    )


def fixed_plan(ratio: float, risks: Risks) -> TimedPlan:
    """The fewest failures that keep both risks, in units of the rejectable MTBF.

    The time puts the true risks in the proportion of those asked.
    """
    counts = np.arange(1, MOST_FAILURES + 1)
    shortest = gammainccinv(counts, risks.customer)
    longest = ratio * gammaincinv(counts, risks.supplier)
    if not (will_do := shortest <= longest).any():
        raise too_long()
    at = int(will_do.argmax())

    def imbalance(time: float) -> float:
        supplier, customer = gammainc(at + 1, time / ratio), gammaincc(at + 1, time)
        return float(supplier / risks.supplier - customer / risks.customer)

    from scipy.optimize import brentq  # slow to import, and few studies need it

    time = brentq(imbalance, shortest[at] / 2, longest[at] * 2, xtol=1e-13)
    return TimedPlan((time,) * (at + 1), (0.0,) * at + (time,))


@locked_cache(16)
def sequential_plan(ratio: float, risks: Risks) -> TimedPlan:
    """Wald's test, truncated, in units of the rejectable MTBF.

    His lines give the risks only roughly, and truncation raises them, so the lines are moved.
    """
    fixed = fixed_plan(ratio, risks)
    if fixed.rejection_number > _MOST_IN_SEQUENCE:
        raise too_long()
    most = math.ceil(_TRUNCATION * fixed.rejection_number) + 1
    to_accept = math.log((1 - risks.supplier) / risks.customer)
    to_reject = math.log((1 - risks.customer) / risks.supplier)
    found, aim = fixed, (1 + _CLOSE) / 2
    for _move in range(_MOST_MOVES):
        checkpoint()
        plan = _between_lines(ratio, to_accept, to_reject, most)
        true = plan.risks(ratio, 1.0)
        supplier, customer = true.supplier / risks.supplier, true.customer / risks.customer
        if max(supplier, customer) <= 1:
            found = plan
            if min(supplier, customer) >= _CLOSE:
                break
        to_accept = max(to_accept + 0.7 * math.log(customer / aim), 1e-3)
        to_reject = max(to_reject + 0.7 * math.log(supplier / aim), 1e-3)
    return found


def _between_lines(ratio: float, to_accept: float, to_reject: float, most: int) -> TimedPlan:
    """The log-likelihood ratio gains ln(ratio) at each failure, and falls steadily with time."""
    gain, fall = math.log(ratio), 1 - 1 / ratio
    end = most * gain / fall
    accept_at = [min((to_accept + count * gain) / fall, end) for count in range(most - 1)]
    reject_by = [max((count * gain - to_reject) / fall, 0.0) for count in range(1, most)]
    last = min((to_accept + (most - 1) * gain) / fall, end)
    return TimedPlan((*accept_at, last), (*(min(each, last) for each in reject_by), last))


class Exposure(NamedTuple):
    """So many `pieces` that each ran for `time`, and then failed or did not."""

    time: float
    pieces: int
    has_failed: bool


def total_times(pieces: Sequence[Exposure]) -> tuple[list[float], float]:
    """The total time at each of the first failures, and in all, had the pieces started together."""
    running, now, total = sum(each.pieces for each in pieces), 0.0, 0.0
    failures: list[float] = []
    for time, count, has_failed in sorted(pieces):
        total += running * (time - now)
        running, now = running - count, time
        if has_failed:
            failures += [total] * min(count, MOST_FAILURES - len(failures))
    return failures, total
