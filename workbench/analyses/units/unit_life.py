"""The section of one unit: a module made from a parts list, or a typed law."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Cause, Formula, OwnRates, Section, Table, Value
from workbench.analyses.life.input_notices import unit_notices
from workbench.analyses.life.life_results import Life, by_model, gamma_key, time_axis
from workbench.analyses.units.parts_notices import condition_notices, doubt_notices, row_notices
from workbench.analyses.units.parts_tables import (
    calibration_table,
    inputs_table,
    pareto_chart,
    rates_table,
)
from workbench.common.cancellation import checkpoint, show_ahead
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.laws import Floats
from workbench.parts.calibration import RowFit, wear_laws
from workbench.parts.module import PartsModule
from workbench.parts.part import Model, Part
from workbench.study.building.clocks import operating_share
from workbench.study.building.unit_laws import parts_module, row_fits, unit_law
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_SUM = legends.PFO | legends.TIME | legends.PIECES_OF_TYPE
_RATE = {"λ_i": N_("the failure rate of one piece of type i, 1/h")}
_SUDDEN = _SUM | {"λ_{s,i}": N_("the rate of sudden failures of one piece of type i, 1/h")}
_WEIBULL = {
    "η_i": N_("the Weibull scale of type i, which is its Weibull mean divided by Γ(1 + 1/β), h"),
    "β_i": N_("the Weibull shape of type i"),
}
_DN = {
    "P_{DN}": N_("the PFO under the DN law"),
    "μ_i": N_("the DN mean of type i, h"),
    "ν_i": N_("the coefficient of variation of type i"),
}
_CONDITIONS = {
    "K_i": N_("the factor by which the conditions multiply the rate of type i"),
    "H_i": N_("the cumulative hazard of wear of type i"),
    "d": N_("the share of the time switched on"),
    "L": N_("the life factor"),
}
_GROUPS = {"P_j(t)": N_("the PFO of the inner modules of row j, with their reserve")}
_WEAR_TERMS = {
    Model.E: Formula("P(t) = exp(−t·∑_i {n_i·λ_i})", legend=_SUM | _RATE),
    Model.EXW: Formula(
        r"P(t) = exp(−t·∑_i {n_i·λ_{s,i}} − ∑_i {n_i·(\frac{t}{η_i})^{β_i}})",
        legend=_SUDDEN | _WEIBULL,
    ),
    Model.EXDN: Formula(
        "P(t) = exp(−t·∑_i {n_i·λ_{s,i}} + ∑_i {n_i·ln P_{DN}(t; μ_i, ν_i)})", legend=_SUDDEN | _DN
    ),
}
_STRESSED_TERMS = Formula(
    r"P(t) = exp(−t·∑_i {n_i·λ_{s,i}} − ∑_i {n_i·K_i·H_i(\frac{d·t}{L})})",
    legend=_SUDDEN | _CONDITIONS,
)
_CLOCKS = {"d": _CONDITIONS["d"], "T": N_("the same life in calendar time, h")}
_TOTAL = {"Λ": N_("the total failure rate, 1/h")}
_MTBF = {"T": N_("the mean time between failures, h")} | _TOTAL
_LONGEST_SUM = 4


def typed_unit_section(study: Study, unit: Unit) -> Section:
    law = unit_law(study, unit)
    life = Life({None: law}, study.settings, unit.name)
    return Section(
        values=life.values(),
        charts=life.charts(),
        notices=list(unit_notices(study, unit)),
        own_rates=OwnRates(1 / law.mean_life()),
    )


def module_section(
    study: Study, unit: Unit, has_charts: bool = True, is_answer_only: bool = False
) -> Section:
    settings, fits = study.settings, row_fits(study, unit)
    found = by_model(Model, lambda model: parts_module(study, unit, model or Model.E))
    modules, share = found.wanted(settings.model, is_answer_only), operating_share(study, unit)
    life = Life({model: each.law for model, each in modules.items()}, settings, unit.name)

    def influence_under(models: Iterable[Model | None]) -> dict[Model, Floats]:
        lives = {model: modules[model].law.gamma_life(settings.gamma) for model in models if model}
        return {
            model: modules[model].influence(t) for model, t in lives.items() if math.isfinite(t)
        }

    influence = influence_under(modules.keys() & {settings.model})
    pareto = [
        pareto_chart(unit.parts, own, model) for model, own in influence.items() if has_charts
    ]
    show_ahead(Section(charts=[*pareto, *life.first_charts] if has_charts else []))
    charts = [*pareto, *life.charts()] if has_charts else []
    if share < 1:
        calendar = Axis(_("Calendar time"), HOURS)
        charts = [replace(each, x=calendar) if each.x == time_axis() else each for each in charts]
    show_ahead(Section(charts=charts))
    influence |= influence_under(model for model in modules if model is not settings.model)
    influence = {model: influence[model] for model in Model if model in influence}
    values = life.values(
        lambda model, t: _survival(unit, fits, modules[model], model or Model.E, t)
    )
    if _has_constant_rate(study, unit):
        values += [_mtbf(each) for each in values if each.key == "mean_life"]
    values = _on_both_clocks(values, share, settings.gamma)
    if Model.E in modules and not unit.inner_ids:
        values.append(_total_rate(unit, fits, modules[Model.E]))
    place = ("units", unit.id, "parts")
    notices = [
        *row_notices(unit, fits),
        *condition_notices(study, unit),
        *unit_notices(study, unit),
    ]
    if modules:
        notices += [
            each.under(*place) for each in assumptions(unit.parts, fits, settings.default_cv)
        ]
    # The window shows the rows themselves in place of their tables.
    tables = [] if is_answer_only else list(_tables_of_inputs(study, unit, fits))
    checkpoint()
    tables.append(calibration_table(unit.parts, fits, influence))
    return Section(
        values=values,
        tables=tables,
        charts=charts,
        notices=[*found.notices, *notices],
        causes=_weakest_row(unit, influence.get(settings.model)),
        own_rates=_own_rates(unit, fits) if modules else None,
        doubts=list(doubt_notices(unit, fits)),
    )


def _tables_of_inputs(study: Study, unit: Unit, fits: Sequence[RowFit]) -> Iterator[Table]:
    yield inputs_table(study, unit.parts)
    if _has_worked_rates(unit, fits) or any(part.source for part in unit.parts):
        yield rates_table(unit, fits)


def _own_rates(unit: Unit, fits: Sequence[RowFit]) -> OwnRates:
    total, predicted = 0.0, defaultdict[str | None, float](float)
    for part, fit in zip(unit.parts, fits, strict=True):
        rate = (part.quantity or 0) * (fit.in_use.mean or 0) / unit.life_factor
        total += rate
        if fit.in_use.prediction:
            predicted[part.certainty] += rate
    return OwnRates(total, sum(predicted.values()), predicted["guess"], predicted["likely"])


def _has_constant_rate(study: Study, unit: Unit) -> bool:
    """Under every model, and in the modules inside it too."""
    return all(
        each.law.family in ("exponential", "rate")
        if each.law
        else not any(fit.weibull or fit.dn or fit.blocked for fit in row_fits(study, each))
        and not (each.inner_ids and any(part.has_reserve for part in each.parts))
        for each in study.units_within([unit.id])
    )


def _mtbf(mean_life: Value) -> Value:
    rate = 1 / mean_life.number if mean_life.number else 0.0
    formula = Formula(r"T = \frac{1}{Λ}", rf"\frac{{1}}{{{n(rate)}}}", _MTBF)
    return replace(mean_life, key="mtbf", label=_("MTBF"), formula=formula)


def _weakest_row(unit: Unit, influence: Floats | None) -> list[Cause]:
    if influence is None or not influence.any():
        return []
    row = int(influence.argmax())
    wording = _("In “{name}”, row {row}, “{part}”, has the most influence: {share}.")
    if not unit.parts[row].name.strip():
        wording = _("In “{name}”, row {row} has the most influence: {share}.")
    text = wording.format(
        name=unit.name,
        row=row + 1,
        part=unit.parts[row].name,
        share=format_quantity(float(influence[row]), PERCENT, digits=3),
    )
    return [Cause(text, (*unit.place, "parts", row, "rate"))]


def _on_both_clocks(values: list[Value], share: float, gamma: float) -> list[Value]:
    """The module's own figures are in calendar time. Its main lives are also given in the other."""
    if share == 1:
        return values
    operating = [
        Value(
            f"operating_{each.key}",
            _("{index}, in operating time").format(index=each.label),
            each.number * share,
            each.measure,
            Formula("d·T", f"{n(share)}·{n(each.number)}", _CLOCKS),
            model=each.model,
        )
        for each in values
        if each.key in ("mean_life", "mtbf", gamma_key(gamma)) and each.number is not None
    ]
    label = _("{index}, in calendar time")
    return [*(replace(each, label=label.format(index=each.label)) for each in values), *operating]


def _has_worked_rates(unit: Unit, fits: Sequence[RowFit]) -> bool:
    """Whether some rate in effect is not simply the typed one."""
    return (
        unit.changes_rates
        or any(part.base_rate is not None for part in unit.parts)
        or any(fit.in_use.prediction or fit.in_use.handbook_factors for fit in fits)
    )


def _survival(
    unit: Unit, fits: Sequence[RowFit], module: PartsModule, model: Model, t: float
) -> Formula:
    wear = abs(module.law.log_survival(t)) - module.constant_rate * t
    rest = "" if module.is_exponential else f" − {n(max(wear, 0.0))}"
    is_stressed = unit.changes_rates or any(fit.in_use.stress != 1 for fit in fits)
    terms = _STRESSED_TERMS if is_stressed and model is not Model.E else _WEAR_TERMS[model]
    if any(part.has_reserve for part in unit.parts):
        terms = Formula(terms.symbols + "·∏_j {P_j(t)}", legend={**terms.legend, **_GROUPS})
    return Formula(terms.symbols, f"exp(−{n(t)}·{n(module.constant_rate)}{rest})", terms.legend)


def _total_rate(unit: Unit, fits: Sequence[RowFit], module: PartsModule) -> Value:
    rows = [(part, fit) for part, fit in zip(unit.parts, fits, strict=True) if part.quantity]
    is_long = len(rows) > _LONGEST_SUM
    terms = [
        f"{part.quantity}·{n((fit.in_use.mean or 0) / unit.life_factor)}"
        for part, fit in ([*rows[:2], rows[-1]] if is_long else rows)
    ]
    if is_long:
        terms.insert(2, "…")
    formula = Formula(
        "Λ = ∑_i {n_i·λ_i}",
        " + ".join(terms),
        _TOTAL | legends.PIECES_OF_TYPE | _RATE,
    )
    label = _("Total failure rate")
    return Value("rate", label, module.constant_rate, PER_MILLION_HOURS, formula, model=Model.E)


def assumptions(
    parts: Sequence[Part], fits: Sequence[RowFit], default_cv: float
) -> Iterator[Notice]:
    """What the wear-out models had to assume for lack of data."""
    own = [(part, fit) for part, fit in zip(parts, fits, strict=True) if part.quantity]
    own = [(part, fit) for part, fit in own if part.module is None]
    total = math.fsum((part.quantity or 0) * (fit.in_use.mean or 0) for part, fit in own)
    for model in (Model.EXW, Model.EXDN):
        wears = wear_laws([fit for _part, fit in own], model)
        plain = [
            (part.quantity or 0) * (fit.in_use.mean or 0)
            for (part, fit), wear in zip(own, wears, strict=True)
            if wear is None and model not in fit.blocked
        ]
        if plain and total:
            text = ngettext(
                "Under {model}, {count} row has no wear-out data and keeps a constant rate. "
                "It carries {share} of the parts' rate.",
                "Under {model}, {count} rows have no wear-out data and keep a constant rate. "
                "They carry {share} of the parts' rate.",
                len(plain),
            )
            share = format_quantity(math.fsum(plain) / total, PERCENT, digits=3)
            text = text.format(model=model.label, count=len(plain), share=share)
            yield Notice(Severity.NOTE, text, models=(model,))
    assumed = sum(fit.cv_assumed for _part, fit in own)
    if assumed:
        text = ngettext(
            "Under E×DN, ν = {cv} is assumed for {count} row that gives none.",
            "Under E×DN, ν = {cv} is assumed for {count} rows that give none.",
            assumed,
        )
        text = text.format(cv=format_number(default_cv), count=assumed)
        yield Notice(Severity.NOTE, text, models=(Model.EXDN,))
