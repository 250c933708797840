"""The verdict on a series of times between failures, with its evidence."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from workbench.analyses.core.notation import number as n
from workbench.analyses.core.row_notices import unread_cells
from workbench.analyses.core.section import (
    Column,
    Formula,
    Method,
    Offer,
    Section,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.monitoring import deterioration_charts as charts
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.field_data.detection import Detection, Evidence, detect, looks_cumulative
from workbench.field_data.detection_simulation import availabilities
from workbench.field_data.detection_statistics import LEAST_RATIO
from workbench.laws import Floats
from workbench.study.schema.monitors import IntervalRow, Monitor

_FEWEST_SUSPECT = 5
_ONE = {"Λ_1": N_("the likelihood ratio of one unit having become worse, against no change")}
_BOTH = {"Λ_2": N_("the likelihood ratio of both units having become worse, against no change")}
_CHANGE = {"k": N_("the place of the change in the series")}
_THRESHOLD = {
    "P": N_("the probability of the event in brackets when the alarm would be false"),
    "h": N_("the threshold of the statistic"),
    "α": N_("the allowed probability of a false alarm"),
}
_RATES = {"λ": N_("the normal failure rate, 1/h"), "λ_d": N_("the deteriorated failure rate, 1/h")}
_INTERVAL = {"t_i": N_("the operating time between failures in interval i, h")}
_REPAIR = {"r_i": N_("the random time of repair i, h")}
_MOMENTS = {
    "M": N_("the mean over the random repair times"),
    "σ": N_("the standard deviation over the random repair times"),
}


def detection_of(monitor: Monitor) -> Detection:
    try:
        return detect(
            monitor.intervals,
            monitor.equipment == "pair",
            monitor.rate,
            monitor.worse_rate,
            monitor.alpha,
            monitor.both_against == "one",
        )
    except InputError as error:
        raise InputError(str(error), (*monitor.place, *error.place)) from error


def deterioration_section(
    monitor: Monitor, is_in_hours: bool = True, is_drawn: bool = True
) -> Section:
    """Without `is_in_hours`, it holds only what does not depend on the time unit."""
    if errors := list(unread_cells((*monitor.place, "rows"), monitor.rows)):
        return Section(notices=errors)
    if not monitor.intervals:
        text = _("Type, paste or import the times between failures, the oldest first.")
        return Section(statements=[invitation(text)])
    found, times = detection_of(monitor), np.array(monitor.intervals)
    values = list(_test_values(found))
    pictures = [charts.statistic_chart(found), charts.intervals_chart(found, times)]
    if is_drawn:
        pictures.append(charts.operating_chart(found))
    statements = [finding(_finding(found)), explanation(_calibration(found))]
    if is_in_hours:
        values += _rate_values(found, times)
        if found.verdict == "one" and monitor.equipment == "pair" and not monitor.worse_rate:
            statements.append(
                assumption(_("The sound unit masks the other, so its estimated rate is rough."))
            )
        if monitor.repair_time is None:
            statements.append(
                invitation(
                    _("Enter the mean repair time to get the availability."),
                    _(
                        "The availability is not calculated, because the mean repair time is not "
                        "given."
                    ),
                )
            )
        else:
            samples = availabilities(found.lives, len(times), monitor.repair_time)
            values += _availability_values(samples)
            pictures.append(charts.availability_chart(samples))
    return Section(
        values=values,
        tables=[_stretches(found, times, is_in_hours)],
        charts=pictures if is_drawn else [],
        notices=list(data_warnings(monitor, found)),
        statements=statements,
        offers=list(_differences(monitor)),
    )


def data_warnings(monitor: Monitor, found: Detection) -> Iterator[Notice]:
    place = monitor.place
    if looks_cumulative(monitor.intervals, _FEWEST_SUSPECT):
        text = _(
            "The times run one way, as cumulative or sorted times do. The verdict holds only "
            "for times between failures, in the order in which they happened."
        )
        yield Notice(Severity.WARNING, text, place)
    if found.zero_counted_as is not None:
        text = _("Each zero interval is counted as half of the shortest other one.")
        yield Notice(Severity.WARNING, text, place)
    if monitor.equipment == "pair" and monitor.both_against == "normal" and found.design.is_staged:
        text = _("The published test needs both rates, so “both” is tested against “one”.")
        yield Notice(Severity.WARNING, text, (*place, "both_against"))
    if (
        not monitor.rate
        and (monitor.worse_rate or np.inf) <= found.normal_rate * LEAST_RATIO * 1.01
    ):
        text = _("The intervals show a rate as high as this from the very start.")
        yield Notice(Severity.WARNING, text, (*place, "worse_rate"))


def _differences(monitor: Monitor) -> Iterator[Offer]:
    times = monitor.intervals
    if looks_cumulative(times, _FEWEST_SUSPECT):
        steps = (float(f"{late - early:.12g}") for early, late in pairwise(sorted(times)))
        change = ((*monitor.place, "rows"), tuple(map(IntervalRow, steps)))
        yield Offer(_("Replace cumulative times with their differences"), [change])


def _state_names(found: Detection) -> list[str]:
    if found.design.units == 1:
        return [_("normal"), _("deteriorated")]
    return [_("normal"), _("one unit worse"), _("both units worse")]


def _finding(found: Detection) -> str:
    if found.verdict == "normal":
        return _("No deterioration is detected.")
    first, last = found.change_points[0], found.change_points[-1]
    if found.design.units == 1:
        text = _("The unit has deteriorated, most likely from interval {first} on.")
    elif found.verdict == "one":
        text = _("One unit of the pair has deteriorated, most likely from interval {first} on.")
    elif first == last:
        text = _("Both units have deteriorated, most likely from interval {first} on.")
    else:
        text = _(
            "Both units have deteriorated: most likely one from interval {first} on, "
            "and the other from interval {last} on."
        )
    return text.format(first=first, last=last)


def _calibration(found: Detection) -> str:
    if found.design.ratio is None:
        text = _(
            "Rates not given are estimated. A healthy series of this length raises an alarm "
            "with a probability of {alpha}."
        )
    else:
        text = _("A healthy series of this length raises an alarm with a probability of {alpha}.")
    return text.format(alpha=format_quantity(found.design.alpha, PERCENT))


def _test_values(found: Detection) -> Iterator[Value]:
    state = _state_names(found)[len(found.change_points)]
    yield Value("verdict", _("Verdict"), None, text=state)
    labels = _("Statistic for a change"), _("Its threshold")
    statistic = Formula("max_k ln Λ_1(k)", legend=_ONE | _CHANGE)
    yield from _evidence("alarm", labels, statistic, found.alarm, found.design.alpha)
    if found.both:
        statistic = Formula("max ln Λ_2", legend=_BOTH)
        if found.design.is_staged:
            statistic = Formula("max ln Λ_2 − max ln Λ_1", legend=_BOTH | _ONE)
        labels = _("Statistic for “both worse”"), _("Threshold for “both worse”")
        yield from _evidence("both", labels, statistic, found.both, found.design.alpha)


def _evidence(
    key: str, labels: tuple[str, str], statistic: Formula, test: Evidence, alpha: float
) -> Iterator[Value]:
    level, error = test.threshold
    compared = f"{n(test.peak)} {'>' if test.has_fired else '≤'} {n(level)}"
    yield Value(
        f"{key}_statistic",
        labels[0],
        test.peak,
        formula=Formula(statistic.symbols, compared, statistic.legend),
    )
    rule = Formula(
        f"P({statistic.symbols} > h) ≤ α", f"α = {n(alpha)}", statistic.legend | _THRESHOLD
    )
    yield Value(f"{key}_threshold", labels[1], level, PLAIN, rule, Method.SIMULATED, error=error)


def _rate_values(found: Detection, times: Floats) -> Iterator[Value]:
    design, normal, worse = found.design, found.normal_rate, found.worse_rate
    label = _("Normal rate") if design.has_normal else _("Normal rate, estimated")
    yield Value(
        "rate", label, normal, PER_MILLION_HOURS, Formula("λ", n(normal), {"λ": _RATES["λ"]})
    )
    if worse is not None:
        label = _("Deteriorated rate") if design.has_worse else _("Deteriorated rate, estimated")
        yield Value(
            "worse_rate",
            label,
            worse,
            PER_MILLION_HOURS,
            Formula("λ_d", n(worse), {"λ_d": _RATES["λ_d"]}),
        )
    mean = Formula(
        r"\frac{∑_i {t_i}}{n}",
        f"{n(times.sum())}/{len(times)}",
        _INTERVAL | {"n": N_("the number of failures")},
    )
    yield Value("mtbf", _("MTBF over the series"), float(times.mean()), HOURS, mean)
    changed = len(found.change_points)
    units = [("λ", normal)] * (design.units - changed) + [("λ_d", worse or normal)] * changed
    now = Formula(
        " + ".join(f"1/{symbol}" for symbol, _rate in units),
        " + ".join(f"1/{n(rate)}" for _symbol, rate in units),
        {symbol: _RATES[symbol] for symbol, _rate in units},
    )
    yield Value("mtbf_now", _("MTBF now"), charts.model_means(found)[-1].item(), HOURS, now)


def _availability_values(samples: Floats) -> Iterator[Value]:
    mean, spread = float(samples.mean()), float(samples.std())
    error = 1.96 * spread / len(samples) ** 0.5
    spread_error = 1.96 * float(((samples - mean) ** 2).std()) / len(samples) ** 0.5
    spread_error = spread_error / (2 * spread) if spread else 0.0
    share = r"\frac{∑_i {t_i}}{∑_i {t_i} + ∑_i {r_i}}"
    for key, label, symbol, number, reach in (
        ("availability", _("Availability over the series, mean"), "M", mean, error),
        ("availability_sd", _("Availability, standard deviation"), "σ", spread, spread_error),
    ):
        formula = Formula(
            f"{symbol}({share})", legend={symbol: _MOMENTS[symbol]} | _INTERVAL | _REPAIR
        )
        yield Value(
            key,
            label,
            number,
            PLAIN,
            formula,
            Method.SIMULATED,
            error=reach,
            is_probability=key == "availability",
        )


def _stretches(found: Detection, times: Floats, is_in_hours: bool) -> Table:
    measure = HOURS if is_in_hours else PLAIN
    columns = [
        Column("state", _("State")),
        Column("from", _("From interval")),
        Column("to", _("To interval")),
        Column("observed", _("Observed MTBF"), measure),
        Column("model", _("Model's MTBF"), measure),
    ]
    means, names = charts.model_means(found), _state_names(found)
    edges = pairwise([0, *(at - 1 for at in found.change_points), len(times)])
    rows = [
        (names[state], start + 1, end, float(times[start:end].mean()), float(means[start]))
        for state, (start, end) in enumerate(edges)
        if end > start
    ]
    title = _("States") if is_in_hours else _("States, in the file's own time unit")
    return Table("states", title, columns, rows)
