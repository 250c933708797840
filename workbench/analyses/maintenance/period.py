"""The section of the optimal service period of an array, or of a station's arrays together."""

import math
from collections.abc import Iterator, Sequence

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.published import for_comparison
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Method,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.life.design_model import design_trees, model_statements
from workbench.analyses.life.methods import method_of
from workbench.analyses.maintenance.groups import SeriesGroup, groups_of
from workbench.analyses.maintenance.period_charts import period_charts
from workbench.analyses.maintenance.period_plans import (
    Aim,
    PeriodPlan,
    given_aims,
    plans_of,
    price_of,
)
from workbench.analyses.topology.whole_positions import whole_position_statements
from workbench.common.field_specs import captions
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PLAIN
from workbench.common.numerals import format_exact, format_number, format_quantity
from workbench.maintenance.period import gain
from workbench.maintenance.schedule import has_no_wear
from workbench.study.building.inventory import arrays_of
from workbench.study.schema.arrays import Array
from workbench.study.schema.maintenance import Period
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study

_NOTABLY_MORE = 1.5
_LOSS = r"\frac{∑(p·(1 + N·Q(τ)) − r·\text{ln} P(τ))}{τ}"
_PERIOD = {"τ": N_("the service period, h")}
_PER_HOUR = {"L": N_("the downtime or the cost per hour of operation")}
_LOSS_TERMS = (
    _PERIOD
    | _PER_HOUR
    | {
        "p": N_("the planned time or cost per channel"),
        "N": N_("the number of channels in the array"),
    }
    | legends.PIECE_FAILURE
    | {"r": N_("the time or cost of an emergency repair")}
    | legends.PFO
)
_RIVALS = {
    "0": N_("the same figure when running to failure"),
    "∞": N_("the same figure in the limit of no service"),
}


def period_section(study: Study, system: System) -> Section:
    arrays, aims = arrays_of(study, system), given_aims(study, system)
    if not arrays:
        text = _("“{name}” has no arrays to service. Add one to its members.")
        return Section(
            statements=[
                invitation(text.format(name=system.name), _("There are no arrays to service.")),
                for_comparison(),
            ]
        )
    missing = list(_missing(arrays))
    if not aims:
        text = _(
            "Enter the planned and the emergency time for the period of best utilisation, "
            "or the two costs for the period of least cost."
        )
        return Section(
            statements=[
                invitation(
                    text,
                    _("There is no best period, because the times or the costs are not given."),
                ),
                *missing,
                for_comparison(),
            ]
        )
    groups = list(groups_of(study, system))
    tolerance = min(array.period.tolerance for array in arrays)
    plans, method = plans_of(groups, aims, tolerance), method_of(*design_trees(study, system))
    return Section(
        values=[value for plan in plans for value in _values(plan, method)],
        tables=[_table(plans, tolerance)],
        charts=list(period_charts(plans)),
        statements=[
            finding(" ".join(map(_finding, plans))),
            *_ageing(groups, plans),
            *missing,
            for_comparison(),
            assumption(
                _(
                    "This method's period is not the one to adopt. The plan's best period is "
                    "found over the assigned life, with survivors that age."
                )
            ),
            *_assumptions(system, groups, plans),
            *whole_position_statements(study, system),
            *model_statements(study, system),
        ],
    )


def _ageing(groups: Sequence[SeriesGroup], plans: Sequence[PeriodPlan]) -> Iterator[Statement]:
    """Where wear-out makes the assumed full renewal plainly too optimistic."""
    period = next((plan.best.period for plan in plans if plan.best and plan.pays), None)
    if period is None:
        return
    trees = {group.item.name: group.tree for group in groups}
    for name, tree in trees.items():
        rate = sum(1 / law.mean_life() for law in tree.levels[-1].laws.values())
        new, aged = tree.channel_law.failure(period), -math.expm1(-rate * period)
        if aged > _NOTABLY_MORE * new:
            text = _(
                "The channels of “{array}” wear out, so this holds only while the array is young: "
                "{new} fail in the first period, but about {aged} in the long run."
            ).format(
                array=name,
                new=format_number(tree.channels * new, digits=3),
                aged=format_number(tree.channels * aged, digits=3),
            )
            yield finding(text)


def _missing(arrays: Sequence[Array]) -> Iterator[Statement]:
    """What an aim still lacks, once any of its figures is given."""
    for aim in Aim:
        if any(aim.prices(array) for array in arrays):
            for array, name in ((array, name) for array in arrays for name in aim.fields):
                if price_of(array, name) is None:
                    text = _("“{array}” still needs a value for “{field}”.")
                    yield finding(
                        text.format(array=array.name, field=_(captions(Period)[name].label))
                    )


def _finding(plan: PeriodPlan) -> str:
    if plan.best is None or not plan.pays:
        if plan.is_time:
            text = _(
                "By this method, preventive replacement never pays in utilisation. Running to "
                "failure gives {rival}."
            )
        else:
            text = _(
                "By this method, preventive replacement never pays in cost. Running to "
                "failure costs {rival} per hour."
            )
        return text.format(rival=format_number(plan.shown(plan.unplanned)))
    if plan.is_time:
        text = _(
            "By this method, service every {period} would gain {gain} in utilisation over "
            "running to failure."
        )
    else:
        text = _(
            "By this method, service every {period} would cost {gain} less than running to failure."
        )
    return text.format(
        period=format_quantity(plan.best.period, HOURS),
        gain=format_quantity(gain(plan.best.loss, plan.unplanned, plan.is_time), PERCENT, 3),
    )


def _labels(plan: PeriodPlan) -> tuple[str, str, str, str]:
    if plan.is_time:
        return (
            _("Period of best utilisation, published method"),
            _("Utilisation at that period, published method"),
            _("Utilisation gain over run to failure"),
            _("Utilisation gain over minimal repairs alone"),
        )
    return (
        _("Period of least cost, published method"),
        _("Cost per hour at that period, published method"),
        _("Saving over run to failure"),
        _("Saving over minimal repairs alone"),
    )


def _values(plan: PeriodPlan, method: Method) -> Iterator[Value]:
    aim, best, labels = plan.aim, plan.best, _labels(plan)
    if best is None or not plan.pays:
        text = _("no finite optimum") if best is None else _("none pays")
        yield Value(f"period_{aim}", labels[0], None, text=text, method=method)
        return
    period, loss = best
    terms = " + ".join(
        f"{n(term.planned * term.copies)}·(1 + {term.channels}·{n(term.channel.failure(period))})"
        f" + {n(term.repair)}·{n(-term.law.log_survival(period))}"
        for term in plan.loss.terms
    )
    numbers = rf"\frac{{{terms}}}{{{n(period)}}}"
    formula = Formula(rf"τ: L(τ) = {_LOSS} → \text{{min}}", f"{numbers} = {n(loss)}", _LOSS_TERMS)
    error = plan.period_error or None
    yield Value(f"period_{aim}", labels[0], period, HOURS, formula, method, error=error)
    formula = Formula(f"L = {_LOSS}", numbers, _LOSS_TERMS)
    if plan.is_time:
        formula = Formula(
            r"K = \frac{1}{1 + L(τ)}",
            rf"\frac{{1}}{{1 + {n(loss)}}}",
            legends.UTILISATION | _PER_HOUR | _PERIOD,
        )
    error = abs(plan.shown(loss + plan.loss_error) - plan.shown(loss)) or None
    yield Value(
        f"best_{aim}",
        labels[1],
        plan.shown(loss),
        PLAIN,
        formula,
        method,
        error=error,
        is_probability=plan.is_time,
    )
    rivals = [("gain", labels[2], "0", plan.unplanned, plan.unplanned_error)]
    if plan.loss.limit < math.inf and best.beats(plan.loss.limit):
        rivals.append(("limit_gain", labels[3], "∞", plan.loss.limit, 0.0))
    for key, label, mark, rival, doubt in rivals:
        mine, other = n(plan.shown(loss), 8), n(plan.shown(rival), 8)
        formula = Formula(
            rf"1 − \frac{{L(τ)}}{{L_{mark}}}",
            rf"1 − \frac{{{mine}}}{{{other}}}",
            _PER_HOUR | {f"L_{mark}": _RIVALS[mark]} | _PERIOD,
        )
        if plan.is_time:
            formula = Formula(
                rf"1 − \frac{{K_{mark}}}{{K(τ)}}",
                rf"1 − \frac{{{other}}}{{{mine}}}",
                legends.UTILISATION | {f"K_{mark}": _RIVALS[mark]} | _PERIOD,
            )
        found = gain(loss, rival, plan.is_time)
        error = gain(loss - plan.loss_error, rival + doubt, plan.is_time) - found or None
        yield Value(f"{key}_{aim}", label, found, PERCENT, formula, method, error=error)


def _table(plans: Sequence[PeriodPlan], tolerance: float) -> Table:
    columns = [
        Column("aim", _("Aim")),
        Column("period", _("Period"), HOURS),
        Column("from", _("Band from"), HOURS),
        Column("to", _("Band to"), HOURS),
        Column("best", _("At the period")),
        Column("unplanned", _("Run to failure")),
        Column("limit", _("Minimal repairs alone")),
    ]
    rows: list[list[Cell]] = []
    for plan in plans:
        name = _("Utilisation") if plan.is_time else _("Cost per hour")
        found: list[Cell] = [None] * 4
        if plan.best:
            low, high = plan.band
            end = high if high < math.inf else _("no end")
            found = [plan.best.period, low, end, plan.shown(plan.best.loss)]
        limit = plan.shown(plan.loss.limit) if plan.loss.limit < math.inf else None
        rows.append([name, *found, plan.shown(plan.unplanned), limit])
    title = _("The optimum, and the band within {tolerance} % of the least downtime or cost")
    return Table("period", title.format(tolerance=format_exact(tolerance, PERCENT)), columns, rows)


def _assumptions(
    system: System, groups: Sequence[SeriesGroup], plans: Sequence[PeriodPlan]
) -> Iterator[Statement]:
    yield assumption(_("Each service replaces the failed channels and is taken as a full renewal."))
    if not all(has_no_wear(group.tree, system.plan.assigned_life) for group in groups):
        yield assumption(
            _("The units wear out and the survivors keep their age, so the real result is worse.")
        )
    yield assumption(
        _(
            "A failure between services gets a minimal repair, which leaves the array on the edge "
            "of failure. The gain over such repairs alone, with no service, is therefore "
            "inflated. Run to failure is the fair comparison: each failure takes one emergency "
            "repair, and all failed channels are replaced then at the planned rate."
        )
    )
    if any(plan.loss.limit == math.inf for plan in plans):
        yield explanation(
            _(
                "Under wear-out, minimal repairs alone grow without limit, so no gain over them "
                "is given."
            )
        )
    if any(plan.best and not plan.best.beats(plan.loss.limit) for plan in plans):
        yield explanation(
            _(
                "The formula falls lower still for an endless period, where the hazard has "
                "dropped. The period given is the best finite one."
            )
        )
    if isinstance(system, Station):
        yield assumption(
            _("All the arrays are serviced at the same times. Other members are not counted.")
        )
    if any(group.member.reserve for group in groups):
        yield assumption(
            _(
                "Arrays in reserve are serviced like working ones, and an emergency is a failure "
                "of the whole group."
            )
        )
