"""The strategies' simulated figures, with their intervals and beside the formulas'."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from workbench.analyses.comparison.charts import (
    METRICS,
    convergence_chart,
    metric_charts,
    timeline_chart,
)
from workbench.analyses.comparison.inputs import formula_losses, setup_of
from workbench.analyses.comparison.run import Run, converge
from workbench.analyses.core.notation import number as n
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
from workbench.common.cancellation import show_interim
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import HOURS, PERCENT, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.simulation.array.histories import timeline
from workbench.simulation.array.model import prepare
from workbench.simulation.array.setup import Metric, Policy, Setup
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import POLICIES
from workbench.study.schema.study import Study

_FAILURES_THAT_GO_UNSEEN = 3  # a Poisson count of this mean is zero in 5 % of runs
Formulas = dict[Metric, dict[Policy, float]]


def comparison_section(study: Study, array: Array, workers: int | None = None) -> Section:
    setup, wanted = setup_of(study, array), array.comparison
    formulas = {
        Metric.COST_PER_HOUR: formula_losses(setup, as_cost=True),
        Metric.UTILISATION: {
            policy: 1 / (1 + loss) for policy, loss in formula_losses(setup, as_cost=False).items()
        },
    }
    model = prepare(setup)
    for run in converge(model, wanted, workers):
        show_interim(partial(_section, setup, run, formulas))
    section = _section(setup, run, formulas)
    shown = Policy(wanted.shown) if wanted.shown in setup.policies else setup.policies[run.best]
    history = timeline_chart(timeline(model, shown, wanted.seed), shown)
    return replace(
        section,
        charts=[section.charts[0], history, *section.charts[1:]],
        statements=[*section.statements, *map(assumption, model.remarks)],
        notices=list(_notices(array, setup, run)),
    )


def _section(setup: Setup, run: Run, formulas: Formulas) -> Section:
    policies = setup.policies
    charts = list(metric_charts(run, policies, formulas))
    charts.insert(1, convergence_chart(run, policies))
    return Section(
        values=list(_values(run, policies)),
        tables=[
            _results(run, policies),
            _differences(run, policies),
            *([_beside(run, policies, formulas)] if any(formulas.values()) else []),
        ],
        charts=charts,
        statements=list(_statements(setup, run, any(formulas.values()))),
    )


def _results(run: Run, policies: Sequence[Policy]) -> Table:
    columns = [Column("strategy", _("Strategy"))]
    for metric, (label, measure) in METRICS.items():
        key = metric.name.lower()
        columns += [
            Column(key, _(label), measure),
            Column(
                f"{key}_error",
                "±",
                measure,
                is_error=True,
                is_probability=metric is Metric.UTILISATION,
            ),
        ]
    rows: list[list[Cell]] = [
        [
            _(POLICIES[policy]),
            *(
                float(part[case, metric])
                for metric in METRICS
                for part in (run.tally.mean, run.tally.error)
            ),
        ]
        for case, policy in enumerate(policies)
    ]
    return Table(
        "strategies", _("Over the service life, with 95 % intervals"), columns, rows, [run.best]
    )


def _differences(run: Run, policies: Sequence[Policy]) -> Table:
    gaps, errors = run.tally.mean - run.tally.mean[run.best], run.tally.difference_error(run.best)
    columns = [Column("strategy", _("Strategy"))]
    shown = (Metric.COST_PER_HOUR, Metric.UTILISATION, Metric.FAILURES)
    for metric in shown:
        key, (label, measure) = metric.name.lower(), METRICS[metric]
        columns += [
            Column(key, _(label), measure),
            Column(f"{key}_error", "±", measure, is_error=True),
        ]
    columns.append(Column("verdict", _("Against the best")))
    rows: list[list[Cell]] = [
        [
            _(POLICIES[policy]),
            *(float(part[case, metric]) for metric in shown for part in (gaps, errors)),
            _("no clear difference") if policy in _tied(run, policies) else _("worse"),
        ]
        for case, policy in enumerate(policies)
        if case != run.best
    ]
    return Table("differences", _("Difference from the best, history by history"), columns, rows)


def _tied(run: Run, policies: Sequence[Policy]) -> list[Policy]:
    gaps, errors = run.losses - run.losses[run.best], run.tally.difference_error(run.best)
    return [
        policy
        for case, policy in enumerate(policies)
        if case != run.best and gaps[case] <= errors[case, run.metric]
    ]


def _beside(run: Run, policies: Sequence[Policy], formulas: Formulas) -> Table:
    columns = [
        Column("strategy", _("Strategy")),
        Column("formula_cost", _("Cost per hour, published method")),
        Column("cost", _("Cost per hour, simulated")),
        Column("formula_utilisation", _("Utilisation, published method")),
        Column("utilisation", _("Utilisation, simulated")),
    ]
    rows: list[list[Cell]] = [
        [
            _(POLICIES[policy]),
            *(
                number
                for metric, by_formula in formulas.items()
                for number in (by_formula.get(policy), float(run.tally.mean[case, metric]))
            ),
        ]
        for case, policy in enumerate(policies)
        if any(policy in each for each in formulas.values())
    ]
    return Table("formulas", _("The published method beside the simulation"), columns, rows)


def _values(run: Run, policies: Sequence[Policy]) -> Iterator[Value]:
    best, tally = run.best, run.tally
    yield Value(
        "best", _("Best strategy"), None, text=_(POLICIES[policies[best]]), method=Method.SIMULATED
    )
    for metric, (label, measure) in METRICS.items():
        mean, error = float(tally.mean[best, metric]), float(tally.error[best, metric])
        formula = Formula(
            r"\bar{x} = \frac{1}{n}·∑_{i=1}^n {x_i}",
            rf"\frac{{{n(mean * tally.count)}}}{{{tally.count}}}",
            {
                r"\bar{x}": N_("the mean over the histories"),
                "n": N_("the number of histories"),
                "x_i": N_("the result of history i"),
            },
        )
        yield Value(
            metric.name.lower(),
            _(label),
            mean,
            measure,
            formula,
            Method.SIMULATED,
            error=error,
            is_probability=metric is Metric.UTILISATION,
        )
    yield Value("histories", _("Histories"), tally.count, PLAIN, method=Method.SIMULATED)


def _statements(setup: Setup, run: Run, has_formulas: bool) -> Iterator[Statement]:
    policies = setup.policies
    if run.metric is Metric.COST_PER_HOUR:
        text = _("“{best}” costs least: {saving} less than running to failure.")
        alone = _("Running to failure costs least: no strategy pays here.")
    else:
        text = _("“{best}” is down least: {saving} less than running to failure.")
        alone = _("Running to failure is down least: no strategy pays here.")
    reference = run.losses[policies.index(Policy.FAILURE)]
    if run.losses[run.best] >= reference:
        yield finding(alone)
    else:
        saving = format_quantity(1 - run.losses[run.best] / reference, PERCENT, digits=3)
        yield finding(text.format(best=_(POLICIES[policies[run.best]]), saving=saving))
    if tied := _tied(run, policies):
        names = ", ".join(_("“{name}”").format(name=_(POLICIES[each])) for each in tied)
        yield finding(_("The run cannot tell these from the best: {names}.").format(names=names))
    count = run.tally.count
    yield explanation(
        ngettext(
            "{count} history of {life} was simulated, on the same random lives for every strategy.",
            "{count} histories of {life} were simulated, on the same random lives for every "
            "strategy.",
            count,
        ).format(count=count, life=format_quantity(setup.life, HOURS))
    )
    if not run.tally.mean[:, Metric.FAILURES].all():
        text = _(
            "Where no array failure was seen, fewer than {bound} are expected in a service life."
        )
        yield explanation(
            text.format(bound=format_number(_FAILURES_THAT_GO_UNSEEN / count, digits=2))
        )
    if setup.period is None:
        yield invitation(
            _("Periodic service is left out: it has no optimum here. Type a period to try one."),
            _("Periodic service is left out: it has no optimum here."),
        )
    else:
        yield assumption(
            _("Periodic service comes every {period}.").format(
                period=format_quantity(setup.period, HOURS)
            )
        )
    if not has_formulas:
        return
    yield explanation(
        _(
            "The formulas take each service as a full renewal, count channels only and never lack "
            "spares. The simulation lets the survivors age, and pays for every unit that it "
            "replaces."
        )
    )


def _notices(array: Array, setup: Setup, run: Run) -> Iterator[Notice]:
    place = (*array.place, "comparison")
    if run.precision > array.comparison.precision:
        text = _("The run reached its limit of histories at a precision of {reached}.")
        reached = format_quantity(run.precision, PERCENT, digits=2)
        yield Notice(Severity.WARNING, text.format(reached=reached), (*place, "most_histories"))
    if setup.stock and not setup.downtime_cost and run.metric is Metric.COST_PER_HOUR:
        text = _(
            "Spares are limited but an hour down costs nothing, so waiting for them looks cheap."
        )
        yield Notice(Severity.WARNING, text, (*place[:2], "plan", "downtime_cost"))
