"""The laws fitted to one sample, side by side."""

import math
from collections.abc import Iterator, Sequence

from workbench.analyses.core.notation import number
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Offer,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.fitting.charts import fit_charts
from workbench.analyses.fitting.figures import bounds_table, exposure_legend, fit_values, law_name
from workbench.analyses.fitting.target_unit import TargetUnit
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, Measure
from workbench.common.numerals import format_quantity
from workbench.field_data.fitting import (
    KINDS,
    Kind,
    LawFit,
    NoFitError,
    fit,
    least_mean_without_failures,
)
from workbench.field_data.fitting_sample import Sample

# Laws whose AICc differ by less than this are supported by the data about equally.
_CLOSE = 2.0
_FEW_FAILURES = 20


def comparison(
    sample: Sample,
    confidence: float,
    gamma: float,
    target_unit: TargetUnit | None = None,
    measure: Measure = HOURS,
    kinds: Sequence[Kind] = KINDS,
) -> Section:
    if not sample.failures:
        return _without_failures(sample, confidence, measure)
    fits, remarks = [], []
    for kind in kinds:
        try:
            fits.append(fit(sample, kind, confidence, gamma))
        except NoFitError as error:
            remarks.append(
                explanation(_("{law}: no fit. {cause}").format(law=law_name(kind), cause=error))
            )
    if not fits:
        return Section(statements=[finding(_("No law can be fitted to these data.")), *remarks])
    rivals = close_to_the_best(fits)
    chosen = rivals[0]
    offers: dict[int, Offer] = {}
    if target_unit is not None:
        for row, each in enumerate(fits):
            if offer := target_unit.offer(each, law_name(each.kind)):
                offers[row] = offer
            else:
                text = _("{law}: the fitted parameters are beyond those that a module may have.")
                remarks.append(explanation(text.format(law=law_name(each.kind))))
        remarks += target_unit.remarks()
    return Section(
        values=[
            Value("law", _("Fitted law"), None, text=law_name(chosen.kind)),
            *fit_values(chosen, sample, gamma, measure),
        ],
        tables=[
            _laws_table(sample, fits, chosen, offers, measure),
            bounds_table(fits, confidence, gamma, measure),
        ],
        charts=fit_charts(sample, fits, chosen, measure),
        statements=[
            finding(_finding(fits, rivals, measure)),
            *remarks,
            *_cautions(sample, chosen, measure),
        ],
    )


def close_to_the_best(fits: Sequence[LawFit]) -> list[LawFit]:
    """The one to prefer comes first: the exponential law if it is among them, else the best."""
    scores = {each.kind: score for each in fits if (score := each.aicc) is not None}
    if len(scores) < len(fits):
        return list(fits)
    close = [each for each in fits if scores[each.kind] < min(scores.values()) + _CLOSE]
    return sorted(close, key=lambda each: (each.kind != "exponential", scores[each.kind]))


def _finding(fits: Sequence[LawFit], rivals: Sequence[LawFit], measure: Measure) -> str:
    if len(fits) == 1:
        text = _("Fitted law: {law}, with an MTTF of {mean}.")
    elif len(rivals) == 1:
        text = _("Best fit: {law}, with an MTTF of {mean}.")
    elif rivals[0].kind == "exponential":
        text = _(
            "The data cannot tell these laws apart: {rivals}. The simplest is the exponential "
            "law, with an MTTF of {mean}."
        )
    else:
        text = _(
            "The data cannot tell these laws apart: {rivals}. Slightly ahead is {law}, with an "
            "MTTF of {mean}."
        )
    return text.format(
        law=law_name(rivals[0].kind),
        mean=format_quantity(rivals[0].parameters["mean"], measure),
        rivals=", ".join(law_name(each.kind) for each in rivals),
    )


def _cautions(sample: Sample, chosen: LawFit, measure: Measure) -> Iterator[Statement]:
    if chosen.parameters["mean"] > sample.times.max():
        yield finding(_("The MTTF lies beyond the longest time observed, so it rests on the law."))
    if sample.first_age:
        text = _(
            "No item was observed below the age of {age}, so the share that fails before it rests "
            "on the law. The plotted data start from that share."
        )
        yield finding(text.format(age=format_quantity(sample.first_age, measure)))
    if sample.late_entries:
        text = _(
            "Items that came under observation already aged: {count}. Each counts only from its "
            "entry age (left truncation)."
        )
        yield assumption(text.format(count=sample.late_entries))
    if sample.failures < _FEW_FAILURES:
        yield assumption(
            _("With so few failures, likelihood-ratio bounds may be somewhat too narrow.")
        )


def _laws_table(
    sample: Sample,
    fits: Sequence[LawFit],
    chosen: LawFit,
    offers: dict[int, Offer],
    measure: Measure,
) -> Table:
    columns = [
        Column("law", _("Law")),
        Column("mean", _("MTTF"), measure),
        Column("log_likelihood", _("Log-likelihood")),
        Column("aicc", _("AICc")),
        Column("excess", _("AICc above the best")),
    ]
    best = min((each.aicc for each in fits if each.aicc is not None), default=math.nan)
    rows: list[list[Cell]] = [
        [
            law_name(each.kind),
            each.parameters["mean"],
            each.log_likelihood,
            each.aicc,
            None if each.aicc is None else round(each.aicc - best, 2),
        ]
        for each in fits
    ]
    title = _("Comparison of the laws (failed: {failed}, suspended: {suspended})").format(
        failed=sample.failures, suspended=sample.size - sample.failures
    )
    return Table("laws", title, columns, rows, [fits.index(chosen)], offers)


def _without_failures(sample: Sample, confidence: float, measure: Measure) -> Section:
    if not sample.exposure:
        return Section(statements=[finding(_("No operating time has been recorded yet."))])
    least = least_mean_without_failures(sample, confidence)
    text = _(
        "Nothing has failed, so no law can be fitted. If the failure rate is constant, the MTTF "
        "is at least {mean}, with {confidence} confidence."
    )
    formula = Formula(
        r"T = \frac{∑t_i}{−ln(1 − C)}",
        rf"\frac{{{number(sample.exposure)}}}{{−ln(1 − {number(confidence)})}}",
        {
            "T": N_("the lower bound of the MTTF, h"),
            **exposure_legend(sample),
            "C": N_("the confidence level"),
        },
    )
    return Section(
        values=[Value("least_mean", _("MTTF, one-sided lower bound"), least, measure, formula)],
        statements=[
            finding(
                text.format(
                    mean=format_quantity(least, measure),
                    confidence=format_quantity(confidence, PERCENT),
                )
            )
        ],
    )
