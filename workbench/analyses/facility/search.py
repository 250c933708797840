"""The stepwise search: each step adds the shortest-lived candidate that is left."""

import math
from functools import partial

from workbench.analyses.core.section import Section, invitation
from workbench.analyses.facility.inputs import Use, model_of, obstacle, rows_of
from workbench.analyses.facility.limits import Limits
from workbench.analyses.facility.search_findings import Progress, findings
from workbench.analyses.facility.steps import check_steps, next_step
from workbench.common.cancellation import checkpoint, show_interim
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.simulation.facility.model import Outcome
from workbench.simulation.facility.runs import Simulator
from workbench.simulation.facility.search import SearchAim, Searcher
from workbench.simulation.workers import Workers
from workbench.study.schema.facilities import Facility

_MOST_POINTS = 400


def search_section(facility: Facility) -> Section:
    if (instead := obstacle(facility, Use.SEARCH)) is not None:
        return instead
    if not facility.candidates:
        return Section(
            statements=[
                invitation(
                    _("Mark at least one element as a candidate for maintenance."),
                    _("There is no search, because no element is a candidate for maintenance."),
                )
            ]
        )
    check_steps(facility)
    search, model, (leads, wears) = facility.search, model_of(facility), _grid(facility)
    order = [rows_of(facility).index(row) for row in facility.candidates]
    aim = SearchAim(
        Outcome.COST if search.goal == "cost" else Outcome.AVAILABILITY, facility.required_mtbf
    )
    limits, accepted = Limits.of(facility, model), len(search.steps)
    last = len(order) if search.runs_through else min(accepted + 1, len(order))
    with Workers() as workers:
        searcher = Searcher(Simulator(model, facility.seed, workers), order, aim, search.histories)
        progress = Progress(facility, limits, aim, (), (searcher.baseline(),))
        for at in range(last):
            if at >= accepted and progress.is_finished:
                break
            before, settled = progress, [step.wear for step in progress.steps]
            grid = (leads, wears)
            if at < accepted:
                grid = [search.steps[at].lead], [search.steps[at].wear]
            for scan in searcher.scan(settled, *grid):
                step = next_step(facility, before.steps, scan.wear, scan.lead)
                progress = before.with_step(step, scan)
                if at >= accepted and scan.found.tally.count > 1:
                    done = at - accepted + scan.found.tally.count / search.histories
                    checkpoint(done / (last - accepted))
                    show_interim(partial(findings, progress, is_interim=True))
    return findings(progress)


def _grid(facility: Facility) -> tuple[list[float], list[float]]:
    axes = []
    for name in ("lead", "wear"):
        low, high, step = (getattr(facility.search, f"{name}_{s}") for s in ("from", "to", "step"))
        if high < low:
            text = _("The end of the search's range must not be below its start.")
            raise InputError(text, (*facility.place, "search", f"{name}_to"))
        count = math.floor((high - low) / step + 1e-9) + 1
        axes.append([round(low + at * step, 10) for at in range(count)])
    leads, wears = axes
    if (count := len(leads) * len(wears)) > _MOST_POINTS:
        text = _("The grid has {count} points, and {most} is the most. Widen its steps.")
        place = (*facility.place, "search", "lead_step")
        raise InputError(text.format(count=count, most=_MOST_POINTS), place)
    return leads, wears
