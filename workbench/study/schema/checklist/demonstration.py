"""A system's demonstration test: what the engineer has chosen for its plan, and its log."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Choice, Link, Number, hours, pieces, run_setting
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.common.rows import Row

_FROM_STUDY = N_("If empty, it follows from the system's requirements.")


def _risk(label: str, hint: str) -> Number:
    return run_setting(Number(label, PERCENT, least=0.001, most=0.4, hint=hint))


def _hours(label: str, hint: str, least: float = 1e-3) -> Number:
    return run_setting(hours(label, least, optional=True, hint=hint))


def _count(label: str, least: int = 0, hint: str = "") -> Number:
    return run_setting(pieces(label, least, 10**9, optional=True, hint=hint))


@dataclass(frozen=True, slots=True)
class LoggedFailure(Row):
    time: Annotated[
        float | None,
        _hours(
            N_("Total time at the failure"),
            N_("The operating time of all the pieces together, from the start of the test."),
            least=0,
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class Demonstration:
    kind: Annotated[
        Literal["fixed", "sequential", "survival"],
        Choice(
            N_("Test plan"),
            {
                "fixed": N_("MTBF, fixed length"),
                "sequential": N_("MTBF, sequential"),
                "survival": N_("PFO, by a count of trials"),
            },
        ),
    ] = "fixed"
    unit: Annotated[
        str | None,
        Link(
            N_("Object of the test"),
            hint=N_(
                "Unless one is chosen: the whole system if it has no redundancy, and otherwise "
                "the unit type that causes the most of its failures."
            ),
        ),
    ] = None
    mtbf: Annotated[float | None, _hours(N_("MTBF to show"), _FROM_STUDY)] = None
    survival: Annotated[
        float | None,
        run_setting(Number(N_("PFO to show"), above=0, below=1, optional=True, hint=_FROM_STUDY)),
    ] = None
    mission: Annotated[float | None, _hours(N_("Length of a trial"), _FROM_STUDY)] = None
    ratio: Annotated[
        float,
        run_setting(
            Number(
                N_("Discrimination ratio"),
                least=1.05,
                most=100,
                hint=N_("How many times less often an acceptable product fails than is required."),
            )
        ),
    ] = 2.0
    supplier_risk: Annotated[
        float,
        _risk(
            N_("Supplier's risk α"), N_("The chance to reject a product of the acceptable level.")
        ),
    ] = 0.2
    customer_risk: Annotated[
        float,
        _risk(
            N_("Customer's risk β"), N_("The chance to accept a product of the rejectable level.")
        ),
    ] = 0.2
    piece_time: Annotated[
        float,
        run_setting(
            hours(N_("Time on a piece, at most"), hint=N_("It sets the number of pieces."))
        ),
    ] = 5000.0
    pieces: Annotated[
        int | None,
        _count(N_("Pieces on test"), 1, N_("If empty, as many as the time on a piece calls for.")),
    ] = None
    life_data: Annotated[
        str | None,
        Link(
            N_("Log from life data"),
            "life_data",
            hint=N_("Life data of the study to judge, in place of a log that is typed here."),
        ),
    ] = None
    time_run: Annotated[
        float | None,
        _hours(
            N_("Total time run"),
            N_("Of all the pieces together. If empty, up to the last failure."),
            least=0,
        ),
    ] = None
    failures: tuple[LoggedFailure, ...] = ()
    trials: Annotated[int | None, _count(N_("Trials made"))] = None
    failed_trials: Annotated[int | None, _count(N_("Of them failed"))] = None

    @property
    def has_timed_log(self) -> bool:
        return self.time_run is not None or not all(row.is_blank for row in self.failures)

    @property
    def has_counted_log(self) -> bool:
        return (self.trials, self.failed_trials) != (None, None)

    @property
    def has_log(self) -> bool:
        return self.life_data is not None or self.has_timed_log or self.has_counted_log
