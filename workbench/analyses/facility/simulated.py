"""A facility under its present settings, simulated until the chosen precision."""

from dataclasses import replace
from functools import partial

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import Column, Section, Table, explanation, finding
from workbench.analyses.facility.figures import (
    downtime_notices,
    plan_values,
    plan_words,
    sentences,
    verdict,
)
from workbench.analyses.facility.inputs import (
    Use,
    model_of,
    name_of,
    obstacle,
    present_plan,
    rows_of,
)
from workbench.common.cancellation import checkpoint, show_interim
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.laws import Floats
from workbench.simulation.facility.model import Estimates, FacilityModel, Outcome
from workbench.simulation.facility.runs import Simulator
from workbench.simulation.workers import Workers
from workbench.study.schema.facilities import Facility

_BATCH, _FEWEST_HISTORIES = 1000, 100


def simulation_section(facility: Facility) -> Section:
    if (instead := obstacle(facility, Use.SIMULATION)) is not None:
        return instead
    model, run = model_of(facility), facility.simulation
    with Workers() as workers:
        simulator = Simulator(model, facility.seed, workers)
        for found in simulator.estimates(present_plan(facility), run.most_histories, _BATCH):
            error = max(found.relative_error(each)[0] for each in (Outcome.FAILURES, Outcome.COST))
            count = found.tally.count
            if count < _FEWEST_HISTORIES:
                continue
            # With no failure yet, the error of their count is unknown rather than zero.
            is_open = found.shown_mtbf[0] < (facility.required_mtbf or 0) < found.mtbf[0]
            if error <= run.precision and not is_open:
                return _section(facility, model, found)
            near = 0.0 if is_open else (run.precision / error) ** 2
            checkpoint(max(near, count / run.most_histories))
            show_interim(partial(_section, facility, model, found))
    section = _section(facility, model, found)
    if error <= run.precision:
        return section
    text = _("After {count} histories the precision is only {reached}. Allow more histories.")
    text = text.format(count=format_number(count), reached=format_quantity(error, PERCENT, 2))
    short = Notice(Severity.WARNING, text, (*facility.place, "simulation", "most_histories"))
    return replace(section, notices=[*section.notices, short])


def _section(facility: Facility, model: FacilityModel, found: Estimates) -> Section:
    failures, renewals = found.by_member[:, :, 0]
    costs = failures * [member.failure.cost for member in model.members]
    costs += renewals * [member.renewal.cost for member in model.members]
    names = [name_of(facility, row) for row in rows_of(facility)]
    wears = [facility.elements[row].wear for row in rows_of(facility)]
    maintained = present_plan(facility).maintained
    table = Table(
        "by_element",
        _("Simulated means over the service life"),
        [
            Column("element", _("Element")),
            Column("wear", _("Renewed at wear")),
            Column("failures", _("Failures")),
            Column("renewals", _("Renewals")),
            Column("cost", _("Cost per hour, without inspections")),
        ],
        [
            (name, wears[at] if at in maintained else None, *map(float, figures))
            for at, (name, *figures) in enumerate(
                zip(names, failures, renewals, costs / model.life, strict=True)
            )
        ],
        marked=maintained,
    )
    basis = _("From {count} histories with seed {seed}. Each ± is a 95 % interval.").format(
        count=format_number(found.tally.count), seed=facility.seed
    )
    idle = "" if maintained else _("No element is maintained, so there are no inspections.")
    return Section(
        values=plan_values(facility, found, 0),
        tables=[table],
        charts=[_chart(names, failures)],
        notices=downtime_notices(facility, found.tally.mean[0, Outcome.AVAILABILITY]),
        statements=[
            finding(sentences(idle, plan_words(found, 0), verdict(facility, found, 0))),
            explanation(basis),
        ],
    )


def _chart(names: list[str], failures: Floats) -> Chart:
    numbers = [str(at + 1) for at in range(len(names))]
    return Chart(
        "failures",
        _("Failures that remain"),
        _("Failures"),
        Axis(_("Element"), categories=numbers, details=names),
        Axis(_("Failures in the service life")),
        [Curve("", np.arange(len(names), dtype=float), failures, kind="bars")],
    )
