"""Plans that show a PFO by a count of trials, each of which ends in a failure or does not."""

from bisect import bisect_left
from dataclasses import dataclass

from scipy.special import betainc, betaincc

from workbench.demonstration.timed import MOST_FAILURES, Decision, Risks, too_long

_MOST_TRIALS = 10**12


@dataclass(frozen=True)
class CountedPlan:
    """It accepts if at most `allowed` of the `trials` fail. `failure` is the chance of one."""

    trials: int
    allowed: int

    def acceptance(self, failure: float) -> float:
        if self.allowed >= self.trials:
            return 1.0
        return float(betaincc(self.allowed + 1, self.trials - self.allowed, failure))

    def mean_trials(self, failure: float) -> float:
        """To a decision, if the test stops at the failure that rejects."""
        if not failure:
            return self.trials
        # The mean of a negative binomial count, cut off at the plan's trials.
        last, rest = self.allowed + 1, self.trials - self.allowed
        rejecting = last / failure * float(betainc(last + 1, rest, failure))
        return rejecting + self.trials * self.acceptance(failure)

    def risks(self, acceptable: float, rejectable: float) -> Risks:
        return Risks(1 - self.acceptance(acceptable), self.acceptance(rejectable))

    def decision(self, trials: int, failed: int) -> Decision:
        if failed > self.allowed:
            return Decision.REJECT
        return Decision.ACCEPT if trials >= self.trials else Decision.CONTINUE


def counted_plan(acceptable: float, rejectable: float, risks: Risks) -> CountedPlan:
    """The fewest trials that keep both risks. The levels are chances of failure in one trial."""
    for allowed in range(MOST_FAILURES):
        plan = _shortest(allowed, rejectable, risks.customer)
        if plan.trials == _MOST_TRIALS:
            break
        if 1 - plan.acceptance(acceptable) <= risks.supplier:
            return plan
    raise too_long()


def _shortest(allowed: int, rejectable: float, risk: float) -> CountedPlan:
    def is_enough(trials: int) -> bool:
        return CountedPlan(trials, allowed).acceptance(rejectable) <= risk

    return CountedPlan(bisect_left(range(_MOST_TRIALS), True, key=is_enough), allowed)


def extended(trials: int, rejectable: float, risk: float) -> CountedPlan:
    """For more trials than were planned: the most failures that keep the customer's risk."""

    def is_too_many(allowed: int) -> bool:
        return CountedPlan(trials, allowed).acceptance(rejectable) > risk

    return CountedPlan(trials, bisect_left(range(trials), True, key=is_too_many) - 1)
