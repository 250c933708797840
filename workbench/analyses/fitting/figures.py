"""A fit's figures as values with formulas, and as a table with bounds."""

from collections.abc import Sequence

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number
from workbench.analyses.core.section import Cell, Column, Formula, Table, Value
from workbench.common.i18n import N_, _
from workbench.common.measures import PERCENT, PLAIN, Measure
from workbench.common.numerals import format_quantity
from workbench.field_data.fitting import Kind, LawFit
from workbench.field_data.fitting_sample import Sample

_TIMES = ("mean", "gamma_life", "scale")
_LIKELIHOOD = {"L": N_("the likelihood")}
_GAMMA = legends.GAMMA_LIFE | legends.GAMMA


def law_name(kind: Kind) -> str:
    return {"exponential": _("Exponential"), "weibull": _("Weibull"), "dn": _("DN")}[kind]


def exposure_legend(sample: Sample) -> dict[str, str]:
    if sample.late_entries:
        return {"t_i": N_("the operating time of item i after its entry age, h")}
    return {"t_i": N_("the operating time of item i, h")}


def _label(key: str, gamma: float) -> str:
    return {
        "mean": _("MTTF"),
        "gamma_life": _("Life at γ = {gamma}").format(gamma=format_quantity(gamma, PERCENT)),
        "shape": _("Shape β"),
        "scale": _("Scale η"),
        "cv": _("Coefficient of variation ν"),
    }[key]


def bounds_table(
    fits: Sequence[LawFit], confidence: float, gamma: float, measure: Measure
) -> Table:
    columns = [
        Column("law", _("Law")),
        Column("figure", _("Indicator")),
        Column("estimate", _("Estimate")),
        Column("low", _("Lower bound")),
        Column("high", _("Upper bound")),
        Column("method", _("Bounds by")),
    ]
    rows: list[list[Cell]] = [
        [
            law_name(fit.kind),
            (measure if key in _TIMES else PLAIN).heading(_label(key, gamma)),
            *estimate,
            "χ²" if fit.bounds == "chi-square" else _("likelihood ratio"),
        ]
        for fit in fits
        for key, estimate in fit.estimates.items()
    ]
    title = _("Estimates, with two-sided bounds at {confidence} confidence")
    return Table(
        "bounds", title.format(confidence=format_quantity(confidence, PERCENT)), columns, rows
    )


def fit_values(fit: LawFit, sample: Sample, gamma: float, measure: Measure) -> list[Value]:
    formulas = _formulas(fit, sample, gamma)
    return [
        Value(
            key,
            _label(key, gamma),
            estimate.value,
            measure if key in _TIMES else PLAIN,
            formulas[key],
        )
        for key, estimate in fit.estimates.items()
    ]


def _formulas(fit: LawFit, sample: Sample, gamma: float) -> dict[str, Formula]:
    put = {key: number(estimate.value) for key, estimate in fit.estimates.items()}
    mean, height, share = put["mean"], number(fit.log_likelihood), number(gamma)
    if fit.kind == "exponential":
        ratio = rf"\frac{{{number(sample.exposure)}}}{{{sample.failures}}}"
        totals = exposure_legend(sample) | {"r": N_("the number of failures")}
        return {
            "mean": Formula(
                "ln L(T) → max", f"ln L({mean}) = {height}", _LIKELIHOOD | legends.MEAN_LIFE
            )
            if sample.is_grouped
            else Formula(r"T = \frac{∑t_i}{r}", ratio, legends.MEAN_LIFE | totals),
            "gamma_life": Formula(
                "T_γ = −T·ln γ", f"−{mean}·ln {share}", _GAMMA | legends.MEAN_LIFE
            ),
        }
    if fit.kind == "weibull":
        shape, scale = put["shape"], put["scale"]
        peak = Formula(
            "ln L(η; β) → max", f"ln L({scale}; {shape}) = {height}", _LIKELIHOOD | legends.WEIBULL
        )
        return {
            "mean": Formula(
                "T = η·Γ(1 + 1/β)",
                f"{scale}·Γ(1 + 1/{shape})",
                legends.MEAN_LIFE | legends.WEIBULL | {"Γ": N_("the gamma function")},
            ),
            "gamma_life": Formula(
                "T_γ = η·(−ln γ)^{1/β}",
                f"{scale}·(−ln {share})^{{1/{shape}}}",
                _GAMMA | legends.WEIBULL,
            ),
            "shape": peak,
            "scale": peak,
        }
    peak = Formula(
        "ln L(μ; ν) → max", f"ln L({mean}; {put['cv']}) = {height}", _LIKELIHOOD | legends.DIFFUSION
    )
    life = Formula(
        "P(T_γ; μ; ν) = γ",
        f"P({put['gamma_life']}; {mean}; {put['cv']}) = {share}",
        legends.PFO | _GAMMA | legends.DIFFUSION,
    )
    return {"mean": peak, "gamma_life": life, "cv": peak}
