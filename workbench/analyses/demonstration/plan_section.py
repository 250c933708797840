"""The plan of a demonstration test: its size, its rule, its true risks and this design's chance."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from workbench.analyses.core.section import (
    Cell,
    Column,
    Method,
    Offer,
    Section,
    Statement,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.analyses.demonstration import wording
from workbench.analyses.demonstration.charts import counted_chart, timed_charts
from workbench.analyses.demonstration.setup import (
    CountedSetup,
    TimedSetup,
    mtbf_over,
    rounded,
    setup_of,
    timed_plan,
)
from workbench.analyses.demonstration.wording import in_hours, in_percent, level_text
from workbench.common.errors import InputError
from workbench.common.field_specs import numbers
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.numerals import format_number
from workbench.demonstration.counted import counted_plan
from workbench.demonstration.timed import TimedPlan
from workbench.study.schema.checklist.demonstration import Demonstration
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_USUAL_RATIOS = (1.5, 2.0, 3.0)


def plan_section(study: Study, system: System, test: Demonstration) -> Section:
    setup = setup_of(study, system, test)
    if isinstance(setup, TimedSetup):
        values, rule, charts = _timed_values(setup), _timed_rule(setup), timed_charts(setup)
        tables = [] if setup.plan.is_fixed else [_borders(setup.plan)]
    else:
        values, rule, charts = _counted_values(setup), _counted_rule(setup), [counted_chart(setup)]
        tables = []
    true, chance = setup.plan.risks(setup.acceptable, setup.rejectable), _chance(setup)
    is_exact = isinstance(setup, CountedSetup) or math.isclose(
        setup.predicted, mtbf_over(setup.subject.law, setup.piece_time / 4), rel_tol=1e-3
    )
    method = Method.EXACT if is_exact else Method.FORMULA
    values += [
        Value("supplier_risk", _("True supplier's risk"), true.supplier, PERCENT),
        Value("customer_risk", _("True customer's risk"), true.customer, PERCENT),
        Value("pass_chance", _("Chance that this design passes"), chance, PERCENT, method=method),
    ]
    return Section(
        values=[Value("object", _("Object of the test"), None, text=setup.subject.name), *values],
        tables=[*tables, _other_plans(setup)],
        charts=charts,
        notices=list(wording.cautions(setup)),
        statements=[
            finding(f"{rule} {_outlook(setup)}"),
            *wording.basis(setup),
            wording.levels(setup),
            *wording.conditions(setup),
            *_method(setup),
        ],
    )


def _chance(setup: TimedSetup | CountedSetup) -> float:
    if isinstance(setup, TimedSetup):
        return setup.plan.prospect(setup.predicted).acceptance
    return setup.plan.acceptance(setup.predicted)


def _margin(setup: TimedSetup | CountedSetup) -> float:
    """How many times less often the design fails than the level to show allows."""
    if isinstance(setup, TimedSetup):
        return setup.predicted / setup.rejectable
    return setup.rejectable / setup.predicted if setup.predicted else math.inf


def _outlook(setup: TimedSetup | CountedSetup) -> str:
    text = _("With {level} as predicted, this design passes with a chance of {chance}.")
    if _margin(setup) < 1:
        text += " " + _("It is below the level to show, and should be improved before the test.")
    elif _chance(setup) < 0.99 - setup.test.supplier_risk:
        text += " " + _("A better chance needs more margin, or a longer test at a lower ratio.")
    return text.format(level=level_text(setup, setup.predicted), chance=in_percent(_chance(setup)))


def _each(setup: TimedSetup) -> float:
    """Rounded up, so that the pieces together run no less than the plan."""
    return min(rounded(setup.piece_time, True, 4), setup.plan.longest)


def _timed_rule(setup: TimedSetup) -> str:
    plan = setup.plan
    text = _(
        "For “{name}” to show {level}, run {pieces} pcs for {each} each, {total} in all. Accept if "
        "the number of failures is at most {allowed}, and reject as soon as it reaches {most}."
    )
    if not plan.is_fixed:
        text = _(
            "For “{name}” to show {level}, run {pieces} pcs for at most {each} each, {total} in "
            "all. Stop as soon as the failures and the total time reach a border in the table of "
            "decisions: with no failure, accept at {first}."
        )
    return text.format(
        name=setup.subject.name,
        level=level_text(setup, setup.rejectable),
        pieces=format_number(setup.pieces),
        each=in_hours(_each(setup)),
        total=in_hours(plan.longest),
        allowed=plan.rejection_number - 1,
        most=plan.rejection_number,
        first=in_hours(plan.accept_at[0]),
    )


def _counted_rule(setup: CountedSetup) -> str:
    return _(
        "For “{name}” to show {level}, make trials of that length, {trials} in number. Accept if "
        "the number of failures is at most {allowed}, and reject as soon as it reaches {most}."
    ).format(
        name=setup.subject.name,
        level=level_text(setup, setup.rejectable),
        trials=format_number(setup.plan.trials),
        allowed=setup.plan.allowed,
        most=setup.plan.allowed + 1,
    )


def _size(total: float, most: int, mean: float) -> list[Value]:
    return [
        Value("total_time", _("Total test time, at most"), total, HOURS),
        Value("rejection_number", _("Failures that reject"), most),
        Value("mean_time", _("Mean total time to a decision, as predicted"), mean, HOURS),
    ]


def _timed_values(setup: TimedSetup) -> list[Value]:
    plan, each = setup.plan, _each(setup)
    mean = plan.prospect(setup.predicted).mean_time
    return [
        Value("rejectable", _("Rejectable MTBF"), setup.rejectable, HOURS),
        Value("acceptable", _("Acceptable MTBF"), setup.acceptable, HOURS),
        Value("predicted", _("Predicted MTBF on test"), setup.predicted, HOURS),
        Value("pieces", _("Pieces on test"), setup.pieces, PIECES),
        Value("piece_time", _("Time on each piece"), each, HOURS),
        *_size(plan.longest, plan.rejection_number, mean),
    ]


def _counted_values(setup: CountedSetup) -> list[Value]:
    plan, time = setup.plan, setup.piece_time
    mean = plan.mean_trials(setup.predicted) * time
    return [
        Value(
            "rejectable", _("Rejectable PFO"), round(1 - setup.rejectable, 15), is_probability=True
        ),
        Value("acceptable", _("Acceptable PFO"), 1 - setup.acceptable, is_probability=True),
        Value("predicted", _("Predicted PFO"), 1 - setup.predicted, is_probability=True),
        Value("trials", _("Number of trials"), plan.trials),
        Value("piece_time", _("Length of a trial"), time, HOURS),
        *_size(plan.trials * time, plan.allowed + 1, mean),
    ]


def _method(setup: TimedSetup | CountedSetup) -> Iterator[Statement]:
    if isinstance(setup, CountedSetup):
        text = _("The true risks follow from the binomial law.")
    elif setup.plan.is_fixed:
        text = _("The true risks follow from the Poisson law.")
    else:
        text = _(
            "The plan is Wald's sequential test, truncated, with its borders moved to keep the "
            "stated risks. Its true risks are computed exactly, from the Poisson law."
        )
    yield explanation(text)


def _borders(plan: TimedPlan) -> Table:
    columns = [
        Column("failures", _("Failures")),
        Column("reject", _("Reject if the last came by the total time"), HOURS),
        Column("accept", _("Accept on reaching the total time"), HOURS),
    ]
    pairs = zip((0.0, *plan.reject_by), (*plan.accept_at, None), strict=True)
    rows: list[list[Cell]] = [[n, by or None, at] for n, (by, at) in enumerate(pairs)]
    return Table("decisions", _("Decisions of the sequential test"), columns, rows)


def _other_plans(setup: TimedSetup | CountedSetup) -> Table:
    """For the same level and risks, with the ratio at which this design is the acceptable one."""
    ratios, field = {*_USUAL_RATIOS, setup.test.ratio}, numbers(Demonstration)["ratio"]
    if (field.least or 1) <= _margin(setup) <= (field.most or 1):
        ratios.add(rounded(_margin(setup), False))
    rows: list[list[Cell]] = []
    offers, marked = {}, []
    for ratio in sorted(ratios):
        with suppress(InputError):  # too long to be of use
            rows.append([ratio, *_row(setup, ratio)])
            if ratio == setup.test.ratio:
                marked.append(len(rows) - 1)
            elif setup.is_typed or setup.needed:  # or else the level would move with the ratio
                label = _("Set the discrimination ratio to {ratio}").format(
                    ratio=format_number(ratio)
                )
                offers[len(rows) - 1] = Offer(label, [((*setup.place, "ratio"), ratio)])
    columns = [
        Column("ratio", _(field.label)),
        Column("total_time", _("Total test time, at most"), HOURS),
        Column("rejection_number", _("Failures that reject")),
        Column("pass_chance", _("Chance that this design passes"), PERCENT),
    ]
    return Table("ratios", _("Plans at other discrimination ratios"), columns, rows, marked, offers)


def _row(setup: TimedSetup | CountedSetup, ratio: float) -> list[Cell]:
    if isinstance(setup, TimedSetup):
        plan = timed_plan(setup.test.kind, ratio, setup.risks, setup.rejectable)
        return [plan.longest, plan.rejection_number, _chance(replace(setup, plan=plan))]
    counted = counted_plan(setup.rejectable / ratio, setup.rejectable, setup.risks)
    chance = counted.acceptance(setup.predicted)
    return [counted.trials * setup.piece_time, counted.allowed + 1, chance]
