"""The verdict on an array in service, with the figures behind it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number, words
from workbench.analyses.core.section import (
    Formula,
    Method,
    Section,
    Statement,
    Value,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.strategies.evaluator import Finding, StrategyEvaluator
from workbench.analyses.strategies.log_tables import charts, tables
from workbench.analyses.strategies.next_service import NextService
from workbench.analyses.strategies.steps import Replay, replay, survival_error
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.maintenance.strategies import gain
from workbench.study.building.log_events import cold_reserve_text, log_array
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.strategy import KINDS
from workbench.study.schema.study import Study

_FAR = 2  # times the design life, beyond even the bounds of the estimate
_GIVEN = {
    "P(τ | d)": N_("the PFO over the time τ from now on, with d modules down")
} | legends.FAILED_MODULES
_AHEAD = _GIVEN | {"τ": N_("the operating time from now on, h")}
_PACE = {
    "t_i": N_("the operating time at the last failure, h"),
    "t_0": N_("the operating time from which the failures are counted, h"),
    "i": N_("the number of failures"),
}
_ESTIMATED = {
    r"\hat{T}_γ": N_("the gamma-percent life by the re-estimated lives of the modules, h")
}
_THRESHOLD = {r"\hat{T}": N_("the MTTF by threshold, by the re-estimated lives of the modules, h")}


def log_section(study: Study, log: FailureLog) -> Section:
    array = log_array(study, log)
    evaluator = StrategyEvaluator(study, array)
    evaluator.check_lead_time()
    played = replay(study, log, evaluator)
    notices = list(_notices(evaluator, played, log))
    if text := cold_reserve_text(evaluator.array):
        notices.append(Notice(Severity.WARNING, text, log.place))
    plan, service = array.plan, None
    if plan.policy == "period" and plan.period is not None:
        service = NextService(plan, plan.period, played, array.strategy.gamma)
    is_due = evaluator.is_due(played.now)
    return Section(
        statements=[
            *_decision(evaluator, played, service),
            explanation(_reason(evaluator, played.now)),
            *_notes(evaluator, played),
        ],
        values=[
            *(service.values() if service else ()),
            *_values(evaluator, played, log.start_time),
        ],
        tables=list(tables(evaluator, played)),
        charts=list(charts(evaluator, played)),
        notices=notices,
        is_urgent=(service.is_urgent or played.now.has_failed) if service else is_due,
    )


def _decision(
    evaluator: StrategyEvaluator, played: Replay, service: NextService | None
) -> Iterator[Statement]:
    """The plan decides. A strategy that is not the plan's only advises."""
    policy = evaluator.array.plan.policy
    by_strategy = " ".join([_verdict(evaluator, played.now), *_first_call(evaluator, played)])
    advice = _("Advice by the strategy “{strategy}”. {decision}").format(
        strategy=_(KINDS[evaluator.strategy.kind]), decision=by_strategy
    )
    if policy in KINDS or played.now.has_failed:  # a failed array is repaired under any plan
        yield finding(by_strategy)
    elif service:
        yield finding(" ".join(service.sentences()))
        yield explanation(advice)
    elif policy == "period":
        yield finding(" ".join([_("The plan has no service period yet."), advice]))
    else:
        yield finding(" ".join([_("The plan calls for no service."), advice]))


def _about(hours: float) -> str:
    return format_quantity(float(f"{hours:.2g}"), HOURS)


def _verdict(evaluator: StrategyEvaluator, now: Finding) -> str:
    failed = now.moment.failed
    if not evaluator.is_due(now):
        if not evaluator.time_left(now):
            return _("The rule does not call for replacement yet, but no residual life is left.")
        return _("Carry on: about {time} left.").format(time=_about(evaluator.time_left(now)))
    if not failed:
        return _("The rule calls for replacement, but no module is down. Review the strategy.")
    if now.has_failed and (not now.forecast.trials or now.forecast.survival(0) == 0):
        text = ngettext(
            "The array has failed. Replace {count} module now.",
            "The array has failed. Replace {count} modules now.",
            failed,
        )
    else:
        text = ngettext("Replace {count} module now.", "Replace {count} modules now.", failed)
    return text.format(count=failed)


def _reason(evaluator: StrategyEvaluator, now: Finding) -> str:
    given, survival = evaluator.strategy, now.survival
    if now.forecast.trials and now.forecast.reserve < 0 and evaluator.is_due(now):
        text = _("With this many modules down, the array has failed in {share} of the trials.")
        return text.format(share=format_quantity(1 - now.forecast.survival(0), PERCENT, 3))
    if now.has_failed:
        return _("More modules are down than the array's failure criteria allow.")
    if given.kind == "time":
        text = _(
            "The array has worked {worked} of the planned {period} since it was last whole. "
            "Modules down: {failed}, where {allowed} may fail."
        )
    elif given.kind == "count":
        text = _("Modules down: {failed}, where {allowed} may fail and the margin is {margin}.")
    elif given.kind == "forecast":
        text = _(
            "Modules down: {failed}, and {expected} more are expected within the lead time, "
            "where {allowed} may fail and the margin is {margin}."
        )
    elif evaluator.uses_published_rule and now.as_new:
        survival = now.as_new.survival
        text = _(
            "By the published rule the PFO over the {worked} worked is {pfo}, against {gamma}."
        )
    elif given.horizon or given.lead_time:
        text = _("The PFO over the next {horizon} is {pfo}, against {gamma}.")
    else:
        text = _(
            "The PFO over the next {horizon} is {pfo}, against {gamma}. The strategy has no "
            "planning horizon, so this is the time in which one more module is expected to fail."
        )
    return text.format(
        worked=format_quantity(now.moment.worked, HOURS),
        period=format_quantity(evaluator.period, HOURS),
        horizon=format_quantity(now.horizon, HOURS),
        failed=now.moment.failed,
        allowed=max(now.allowed, 0),
        margin=given.margin,
        expected=format_number(now.expected, digits=3),
        pfo=format_number(survival),
        gamma=format_number(given.gamma),
    )


def _first_call(evaluator: StrategyEvaluator, played: Replay) -> Iterator[str]:
    due = next(
        (each for each in played.steps if each.finding and evaluator.is_due(each.finding)), None
    )
    if due:
        yield _("Replacement was first called for at failure {number}, at {time}.").format(
            number=due.number, time=format_quantity(due.moment.time, HOURS)
        )


def _notes(evaluator: StrategyEvaluator, played: Replay) -> Iterator[Statement]:
    if not played.steps:
        yield assumption(_("No failure is logged yet, so the forecast rests on the design lives."))
    elif not all(each.failures for each in played.now.moment.estimates):
        yield assumption(_("A type with no failure to go by keeps its design life."))
    if played.steps:
        text = _("The lower and upper bounds of an MTTF are one-sided, at {confidence} each.")
        yield explanation(
            text.format(confidence=format_quantity(evaluator.strategy.confidence, PERCENT))
        )
    if trials := played.now.forecast.trials:
        yield assumption(
            _(
                "The log does not say where the failed modules sit, so {trials} trials place them "
                "at random. The PFO includes the chance that they have already failed the array."
            ).format(trials=trials)
        )
    if not all(step.finding for step in played.steps):
        yield explanation(
            _("The log is long, so the array is simulated at some of its failures only.")
        )


def _notices(evaluator: StrategyEvaluator, played: Replay, log: FailureLog) -> Iterator[Notice]:
    now = played.now
    if played.dead_on_arrival:
        text = _("Modules that failed at age 0 count as down, but not in the estimates: {count}.")
        yield Notice(Severity.NOTE, text.format(count=played.dead_on_arrival), log.place)
    if now.forecast.reserve < 0 and not evaluator.is_due(now):
        text = _("The array may have failed already: the chance is {chance}.")
        chance = format_quantity(1 - now.forecast.survival(0), PERCENT, 2)
        yield Notice(Severity.WARNING, text.format(chance=chance), log.place)
    elif now.survival <= evaluator.strategy.gamma and not evaluator.is_due(now):
        text = _("This strategy says to carry on, but the PFO over the next {time} is only {pfo}.")
        text = text.format(time=_about(now.horizon), pfo=format_number(now.survival, digits=2))
        yield Notice(Severity.WARNING, text, log.place)
    yield from _far_from_design(evaluator, now, log)
    if evaluator.strategy.estimator == "latest":
        text = _("The latest-failure estimator rests on one failure. Use it only for comparison.")
        yield Notice(Severity.NOTE, text, (*evaluator.array.place, "strategy", "estimator"))


def _far_from_design(
    evaluator: StrategyEvaluator, now: Finding, log: FailureLog
) -> Iterator[Notice]:
    for name, law, found in zip(evaluator.names, evaluator.laws, now.moment.estimates, strict=True):
        if (found.high or math.inf) < 1 / _FAR or (found.low or 0) > _FAR:
            text = _(
                "The log gives “{name}” an MTTF of {found}, against {design} by design. The "
                "estimate keeps the shape of the design law, which may be wrong too: see the "
                "fitted laws."
            ).format(name=name, found=_about(found.scale * law.mean), design=_about(law.mean))
            yield Notice(Severity.WARNING, text, (*log.place, "fit"))


def _values(evaluator: StrategyEvaluator, played: Replay, start: float) -> Iterator[Value]:
    now, gamma = played.now, number(evaluator.strategy.gamma)
    forecast, trials = now.forecast, now.forecast.trials
    method = Method.SIMULATED if trials else Method.EXACT
    down = [stock.failed for stock in now.moment.stocks]
    sum_down = Formula(
        "d = ∑ d_i",
        " + ".join(map(str, down)),
        legends.FAILED_MODULES | {"d_i": N_("the number of failed modules of type i")},
    )
    yield Value("failed", _("Modules down"), sum(down), PIECES, sum_down)
    given = f"d = {sum(down)}"
    yield Value(
        "survival",
        _("PFO over the next {time}").format(time=format_quantity(now.horizon, HOURS)),
        now.survival,
        formula=Formula("P(τ | d)", f"P({number(now.horizon)} | {given})", _AHEAD),
        method=method,
        error=survival_error(now.survival, trials) if trials else None,
        is_probability=True,
    )
    yield Value(
        "residual_life",
        _("Gamma-percent residual life"),
        forecast.gamma_life,
        HOURS,
        Formula(
            "P(τ_γ | d) = γ",
            f"P(τ_γ | {given}) = {gamma}",
            _GIVEN | {"τ_γ": N_("the gamma-percent residual life, h")} | legends.GAMMA,
        ),
        method,
        error=forecast.errors[0] if forecast.errors else None,
    )
    yield Value(
        "mean_residual_life",
        _("Mean residual life"),
        forecast.mean_life,
        HOURS,
        Formula("∫_0^∞ P(τ | d) dτ", f"∫_0^∞ P(τ | {given}) dτ", _AHEAD),
        method,
        error=forecast.errors[1] if forecast.errors else None,
    )
    if played.steps:
        last = played.steps[-1]
        time = number(last.moment.time)
        formula = Formula(
            r"t_i + \frac{t_i − t_0}{i}",
            rf"{time} + \frac{{{time} − {number(start)}}}{{{last.number}}}",
            _PACE,
        )
        label = _("Next failure, at the mean pace so far")
        expected = Value(
            "next_failure", label, last.next_failure, HOURS, formula, Method.APPROXIMATION
        )
        if last.next_failure < now.moment.time:
            text = _("{time}, which has passed").format(
                time=format_quantity(last.next_failure, HOURS)
            )
            expected = replace(expected, number=None, text=text)
        yield expected
        yield from _as_new_values(evaluator, now)


def _as_new_values(evaluator: StrategyEvaluator, now: Finding) -> Iterator[Value]:
    if now.as_new is None:
        return
    life, error = now.as_new.gamma_life, now.as_new.error
    method = Method.EXACT if error is None else Method.SIMULATED
    formula = Formula(
        r"P(\hat{T}_γ) = γ",
        f"P({number(life)}) = {number(evaluator.strategy.gamma)}",
        legends.PFO | _ESTIMATED | legends.GAMMA,
    )
    label = _("Gamma-percent life, re-estimated")
    yield Value("gamma_life", label, life, HOURS, formula, method, error=error)
    if (threshold := evaluator.threshold_life(now.moment)) is not None:
        limit = words(_("limit"))
        formula = Formula(
            rf"x(\hat{{T}}) = x_{{{limit}}}",
            f"x({number(threshold)}) = x_{{{limit}}}",
            legends.EXPECTED_SHARE_OUT
            | _THRESHOLD
            | {f"x_{{{limit}}}": N_("the share of channels out at which the criterion is met")},
        )
        label = _("MTTF by threshold, re-estimated")
        yield Value("threshold_life", label, threshold, HOURS, formula, Method.APPROXIMATION)
    yield Value(
        "gain",
        _("Gain over the time-based plan"),
        gain(life, evaluator.period),
        PERCENT,
        Formula(
            r"\frac{\hat{T}_γ}{T_γ} − 1",
            rf"\frac{{{number(life)}}}{{{number(evaluator.period)}}} − 1",
            _ESTIMATED | legends.GAMMA_LIFE,
        ),
        method,
        error=None if error is None else error / evaluator.period,
    )
