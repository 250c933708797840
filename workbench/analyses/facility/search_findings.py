"""What the search has found so far: its finding, its offers and its tables."""

from dataclasses import dataclass, replace
from typing import Self

from workbench.analyses.core.section import (
    Cell,
    Column,
    Offer,
    Section,
    Statement,
    Table,
    explanation,
    finding,
)
from workbench.analyses.facility.figures import (
    downtime_notices,
    hours_text,
    plan_values,
    plan_words,
    sentences,
    verdict,
)
from workbench.analyses.facility.inputs import name_of
from workbench.analyses.facility.limits import Limits, out_of_reach
from workbench.analyses.facility.search_charts import charts
from workbench.analyses.facility.steps import acceptance, fixed_interval, next_step, step_words
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number
from workbench.simulation.facility.model import Outcome
from workbench.simulation.facility.search import Scan, SearchAim
from workbench.study.schema.facilities import Facility, SearchStep


@dataclass(frozen=True)
class Progress:
    """`scans` has the baseline, and then one scan for each step, accepted or only proposed."""

    facility: Facility
    limits: Limits
    aim: SearchAim
    steps: tuple[SearchStep, ...]
    scans: tuple[Scan, ...]

    def with_step(self, step: SearchStep, scan: Scan) -> Self:
        return replace(self, steps=(*self.steps, step), scans=(*self.scans, scan))

    @property
    def proposed(self) -> dict[int, Scan]:
        """By step number."""
        first = len(self.facility.search.steps) + 1
        return dict(enumerate(self.scans[first:], first))

    @property
    def is_met(self) -> bool:
        return self.aim.is_met(self.scans[-1].found, self.scans[-1].chosen)

    @property
    def is_finished(self) -> bool:
        is_last = len(self.steps) == len(self.facility.candidates)
        return is_last or (self.is_met and self.facility.search.stops_when_met)


def findings(progress: Progress, is_interim: bool = False) -> Section:
    facility, scan = progress.facility, progress.scans[-1]
    notices = downtime_notices(facility, scan.found.tally.mean[scan.chosen, Outcome.AVAILABILITY])
    shortfall = "" if is_interim else _shortfall(progress)
    if shortfall:
        notices.append(Notice(Severity.WARNING, shortfall, (*facility.place, "required_mtbf")))
    outcome = sentences(
        _state(progress, is_interim),
        plan_words(scan.found, scan.chosen),
        shortfall or verdict(facility, scan.found, scan.chosen),
    )
    return Section(
        values=plan_values(facility, scan.found, scan.chosen),
        tables=[_steps_table(progress), *([_grid_table(progress)] if progress.proposed else [])],
        charts=charts(progress.proposed, progress.aim),
        notices=notices,
        statements=[finding(outcome), *_explanations(progress)],
        offers=_offers(progress),
    )


def _state(progress: Progress, is_interim: bool) -> str:
    count = len(progress.steps)
    if not count:
        return _("The requirement calls for no maintenance.")
    if not progress.proposed:
        text = _("The search has ended with the accepted step {step}: {settings}.")
    elif progress.is_finished and not is_interim:
        text = _("The search ends at step {step}, whose best is {settings}.")
    else:
        text = _("The best of step {step} is {settings}.")
    settings = step_words(progress.facility, count - 1, progress.steps[-1])
    return text.format(step=count, settings=settings)


def _shortfall(progress: Progress) -> str:
    facility = progress.facility
    if reason := out_of_reach(facility, progress.limits):
        return reason
    if facility.required_mtbf is None or progress.is_met or not progress.is_finished:
        return ""
    return _(
        "No candidate is left, and the required {required} is not met. The ceiling is {ceiling}, "
        "but maintained elements still fail between inspections. "
        "Start again with a lower γ or u, or with better monitoring."
    ).format(
        required=hours_text(facility.required_mtbf),
        ceiling=hours_text(progress.limits.ceiling(facility.candidates)),
    )


def _explanations(progress: Progress) -> list[Statement]:
    facility, scan = progress.facility, progress.scans[-1]
    text = _(
        "Every point has the same {count} histories, with seed {seed}. A step's best is taken "
        "from the points that meet the required MTBF, if any does. The last step's γ holds for all."
    )
    lines = [
        explanation(text.format(count=format_number(scan.found.tally.count), seed=facility.seed))
    ]
    if progress.steps and facility.inspection.kind == "fixed":
        text = _("The fixed interval is γ times the shortest MTTF, which gives {interval}.")
        lines.append(
            explanation(text.format(interval=hours_text(fixed_interval(facility, scan.lead))))
        )
    axes = zip(scan.points[0], scan.points[scan.chosen], scan.points[-1], strict=True)
    if any(low < high and best in (low, high) for low, best, high in axes):
        lines.append(
            finding(_("The best point is on the edge of the grid, so a wider one may do better."))
        )
    return lines


def _offers(progress: Progress) -> list[Offer]:
    if not progress.proposed:
        return []
    label = _("Apply the whole result") if len(progress.proposed) > 1 else ""
    return [acceptance(progress.facility, progress.steps, label)]


def _columns() -> list[Column]:
    return [
        Column("wear", _("Wear u")),
        Column("lead", _("Lead ratio γ")),
        Column("mtbf", _("MTBF"), HOURS),
        Column("cost", _("Cost per hour")),
        # Availabilities differ only in digits that a table does not show.
        Column("downtime", _("Downtime"), PERCENT),
    ]


def _cells(scan: Scan, point: int) -> list[Cell]:
    (lead, wear), means = scan.points[point], scan.found.tally.mean[point].tolist()
    mtbf = float(scan.found.shown_mtbf[point])
    shown = mtbf if means[Outcome.FAILURES] else f"> {format_number(mtbf)}"
    return [wear or None, lead or None, shown, means[Outcome.COST], 1 - means[Outcome.AVAILABILITY]]


def _steps_table(progress: Progress) -> Table:
    facility = progress.facility
    names = [_("no maintenance"), *(name_of(facility, row) for row in facility.candidates)]
    rows = [[at, names[at], *_cells(scan, scan.chosen)] for at, scan in enumerate(progress.scans)]
    return Table(
        "steps",
        _("The steps; those not yet accepted are marked"),
        [Column("step", _("Step")), Column("element", _("Element added")), *_columns()],
        rows,
        marked=list(progress.proposed),
        offers={at: acceptance(facility, progress.steps[:at]) for at in progress.proposed},
    )


def _grid_table(progress: Progress) -> Table:
    facility, scan, before = progress.facility, progress.scans[-1], progress.steps[:-1]
    figures = scan.found.tally.mean[:, progress.aim.figure]
    sign = 1 if progress.aim.figure is Outcome.COST else -1
    behind = (sign * (figures - figures[scan.chosen])).tolist()
    errors = scan.found.tally.difference_error(scan.chosen)[:, progress.aim.figure].tolist()
    order = sorted(
        range(len(scan.points)),
        key=lambda point: (not progress.aim.is_met(scan.found, point), behind[point]),
    )
    steps = [next_step(facility, before, wear, lead) for lead, wear in scan.points]
    measure = PLAIN if progress.aim.figure is Outcome.COST else PERCENT
    return Table(
        "grid",
        _("The grid of step {step}, best first").format(step=len(progress.steps)),
        [
            *_columns(),
            Column("behind", _("Behind the best"), measure),
            Column("error", _("Its 95 % error"), measure),
        ],
        [[*_cells(scan, point), behind[point], errors[point]] for point in order],
        marked=[0],
        offers={at: acceptance(facility, (*before, steps[p])) for at, p in enumerate(order)},
    )
