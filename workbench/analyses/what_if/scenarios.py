"""The scenarios beside the baseline: their key results and curves."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, round_step
from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.facility.limits import limits_section
from workbench.analyses.in_service.assessment import Assessment
from workbench.analyses.life.life_results import Life, gamma_key, time_axis
from workbench.analyses.verdict import Conclusion, Verdict
from workbench.analyses.what_if.scenario_changes import PAGE
from workbench.analyses.what_if.scenario_service import service_charts, service_table
from workbench.analyses.what_if.scenario_verdicts import narrowed, verdict_in, verdict_text
from workbench.analyses.what_if.served import full_assessment, is_served
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.laws import Law
from workbench.study.building.system_laws import is_simulated, system_law
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.scenario_edits import in_scenario
from workbench.study.schema.scenarios import Scenario
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_CHART_POINTS = 200
_END_OF_CURVES = 0.01
_DECIMALS = 9


def _named(baseline: Study) -> dict[str, Scenario | None]:
    """The baseline comes first. Names that are alike are told apart by primes."""
    named: dict[str, Scenario | None] = {_("Baseline"): None}
    for scenario in baseline.scenarios:
        name = scenario.name
        while name in named:
            name += "′"
        named[name] = scenario
    return named


def _of(name: str, words: object) -> str:
    return _("{where}: {problem}").format(where=name, problem=words)


def _told_of(name: str, problem: object, severity: Severity = Severity.ERROR) -> Notice:
    return Notice(severity, _of(name, problem), PAGE)


def facility_section(baseline: Study, place: Place) -> Section:
    found: dict[str, dict[str, Value]] = {}
    drawn: list[Chart] = []
    notices, curves, findings = [], [], []
    for look, (name, scenario) in enumerate(_named(baseline).items()):
        try:
            study = baseline if scenario is None else in_scenario(baseline, scenario)
            section = limits_section(value_at(study, place))
        except InputError as error:
            notices.append(_told_of(name, error))
            continue
        found[name] = {value.key: value for value in section.values}
        drawn += section.charts
        curves += [Curve(name, own.x, own.y, look) for at in section.charts for own in at.curves]
        notices += [_told_of(name, each.text, each.severity) for each in section.notices]
        if headline := section.headline:
            findings.append(Statement(_of(name, headline), headline.role))
            if not section.values:
                notices.append(_told_of(name, headline, Severity.WARNING))
    if not drawn:
        return Section(notices=notices)
    kinds = {key: value for own in found.values() for key, value in own.items()}
    columns = [Column("scenario", _("Scenario"))]
    columns += [Column(key, value.label, value.measure) for key, value in kinds.items()]
    rows: list[list[Cell]] = [
        [name, *(own[key].text or own[key].number if key in own else None for key in kinds)]
        for name, own in found.items()
    ]
    text = _("For the simulated maintenance, show a scenario and press Run on the facility's page.")
    table = Table("results", _("Key results by scenario"), columns, rows)
    widest = max(drawn, key=lambda chart: len(chart.x.categories))
    chart = replace(widest, curves=curves, guides=())
    return Section(
        tables=[table], charts=[chart], statements=[invitation(text), *findings], notices=notices
    )


def results_section(baseline: Study, place: tuple[str, str]) -> Section:
    studies: dict[str, Study] = {}
    laws: dict[str, Law] = {}
    values: dict[str, dict[str, Value]] = {}
    verdicts: dict[str, Verdict] = {}
    notices, statements, named = [], [], _named(baseline)
    for done, (name, scenario) in enumerate(named.items()):
        checkpoint(done / len(named))
        try:
            study = baseline if scenario is None else in_scenario(baseline, scenario)
            item = value_at(study, place)
            is_unit = isinstance(item, Unit)
            law = (
                unit_law(study, item) if is_unit else system_law(study, item, study.settings.model)
            )
            verdicts[name] = Verdict([]) if is_unit else verdict_in(study)
        except InputError as error:
            notices.append(_told_of(name, error))
            continue
        # Every scenario is measured at the baseline's γ and t₀.
        life = Life({None: law}, baseline.settings, name)
        laws[name], values[name] = law, {value.key: value for value in life.values()}
        if not is_unit:
            studies[name] = study
            if is_simulated(study, item, study.settings.model):
                text = _("The figures of “{name}” are simulated.")
                statements.append(assumption(text.format(name=name)))
    if not laws:
        return Section(notices=notices)
    served: dict[str, Assessment] = {}
    if any(is_served(study, value_at(study, place)) for study in studies.values()):
        for name, study in studies.items():
            try:
                served[name] = full_assessment(study, value_at(study, place))
            except InputError as error:
                notices.append(_told_of(name, error))
    findings, tables = [_finding(baseline, values)], [_table(baseline, place, values, verdicts)]
    if served:
        findings.insert(0, _service_finding(served, verdicts))
        tables.append(service_table(served))
        text = _(
            "The key results are from new, with no service. The indices in service are under each "
            "scenario's own plan, and the verdict rests on both."
        )
        statements.append(explanation(text))
    looks = {name: look for look, name in enumerate(laws)}
    return Section(
        statements=[*map(finding, findings), *statements],
        tables=tables,
        charts=[*service_charts(served, looks), *_charts(laws)],
        notices=notices,
    )


def _service_finding(served: Mapping[str, Assessment], verdicts: Mapping[str, Verdict]) -> str:
    if met := [name for name, each in verdicts.items() if each.conclusion is Conclusion.MET]:
        return _("These meet every requirement: {names}.").format(names="; ".join(met))
    if any(each.compared for each in verdicts.values()):
        return _("Neither the baseline nor any scenario is shown to meet every requirement.")
    mtbfs = {name: each.value("mtbf") for name, each in served.items()}
    listed = (
        _of(name, each.text or format_quantity(each.number, each.measure))
        for name, each in mtbfs.items()
    )
    return _("The MTBF in service. {values}.").format(values="; ".join(listed))


def _finding(baseline: Study, values: Mapping[str, Mapping[str, Value]]) -> str:
    key = gamma_key(baseline.settings.gamma)
    best = max(values, key=lambda name: values[name][key].number or 0.0)
    life = values[best][key]
    tied = [name for name, own in values.items() if not _gain(own[key].number, life.number)]
    text = _("“{name}” has the longest {life}: {time}.")
    if len(tied) > 1:
        text, best = _("These have the longest {life}, {time}: {name}."), "; ".join(tied)
    return text.format(name=best, life=life.label, time=format_quantity(life.number, life.measure))


def _gain(life: float | None, base: float | None) -> float:
    """Rounding noise is no gain."""
    return 0.0 if life == base else round((life or 0.0) / (base or np.nan) - 1, _DECIMALS) + 0.0


def _table(
    baseline: Study,
    place: Place,
    values: Mapping[str, Mapping[str, Value]],
    verdicts: Mapping[str, Verdict],
) -> Table:
    first = next(iter(values.values()))
    keys = (gamma_key(baseline.settings.gamma), "mean_life", "survival")
    columns = [Column("scenario", _("Scenario"))]
    columns += [Column(key, first[key].label, first[key].measure) for key in keys]
    columns.insert(2, Column("gain", _("Against the first row"), PERCENT))
    columns.append(Column("requirements", _("Requirements")))
    has_others = any(check.item != place for each in verdicts.values() for check in each.compared)
    if has_others:
        columns.append(Column("verdict", _("Verdict on the whole study")))
    rows = []
    for name, own in values.items():
        life = own[keys[0]].number or 0.0
        row: list[Cell] = [
            name,
            life,
            _gain(life, first[keys[0]].number),
            *(own[key].number for key in keys[1:]),
            verdict_text(narrowed(verdicts[name], place), place),
            *[verdict_text(verdicts[name], place)] * has_others,
        ]
        rows.append(row)
    return Table("results", _("Key results by scenario"), columns, rows)


def _charts(laws: Mapping[str, Law]) -> Iterator[Chart]:
    ends = [end for law in laws.values() if 0 < (end := law.gamma_life(_END_OF_CURVES)) < np.inf]
    if not ends:
        return
    # Each curve gets its own points, so that a short life is not drawn with three of them.
    steps = [round_step(end / (_CHART_POINTS // len(ends) + 80)) for end in ends]
    times = np.unique(
        np.concatenate(
            [np.arange(0, end + step, step) for end, step in zip(ends, steps, strict=True)]
        )
    )
    curves = {name: law.curves(times) for name, law in laws.items()}
    for key, title, axis in (
        ("survival", _("PFO by scenario"), Axis(_("PFO"))),
        ("hazard", _("Hazard by scenario"), Axis(_("Hazard"), PER_MILLION_HOURS)),
    ):
        lines = []
        for look, (name, each) in enumerate(curves.items()):
            alive = (each.survival > _END_OF_CURVES / 2) | (key == "survival")
            lines.append(Curve(name, times[alive], getattr(each, key)[alive], look))
        yield Chart(f"scenario_{key}", title, axis.label, time_axis(), axis, lines)
