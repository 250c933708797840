"""The scenarios beside the baseline: what each changes, and what comes of it."""

from collections.abc import Iterator, Mapping

import numpy as np

from workbench.analyses.chart import Axis, Chart, Curve
from workbench.analyses.job import Job, Pace
from workbench.analyses.life import Life, gamma_key, time_axis
from workbench.analyses.section import Cell, Column, Offer, Section, Table, Value
from workbench.errors import InputError
from workbench.i18n import _
from workbench.laws import Law
from workbench.measures import PER_MILLION_HOURS, PERCENT
from workbench.notices import Notice, Severity
from workbench.numerals import format_quantity
from workbench.study.document import Study
from workbench.study.goals import Requirements
from workbench.study.inputs import input_name, input_text
from workbench.study.places import value_at
from workbench.study.system_laws import is_simulated, system_law
from workbench.study.unit_laws import unit_law
from workbench.study.units import Unit
from workbench.study.variants import in_scenario, lost_changes

PAGE = ("scenarios",)
_CHART_POINTS = 200
_END_OF_CURVES = 0.01


def jobs(study: Study) -> Iterator[Job]:
    if not study.scenarios:
        return
    yield Job(
        "scenarios",
        _("Scenarios: what each changes"),
        PAGE,
        changes_section,
        (study,),
        Pace.ON_VIEW,
    )
    for item in study.systems or study.units:
        title = _("{name}: scenarios").format(name=item.name)
        yield Job(
            f"scenarios:{item.id}", title, PAGE, results_section, (study, item.place), Pace.ON_VIEW
        )


def changes_section(study: Study) -> Section:
    rows: list[list[Cell]] = []
    offers, notices = {}, []
    for scenario in study.scenarios:
        lost = lost_changes(study, scenario)
        for change in (each for each in scenario.changes if each not in lost):
            place, rest = change.input, tuple(each for each in scenario.changes if each != change)
            offers[len(rows)] = Offer(
                _("Drop this change"), [((*scenario.place, "changes"), rest)], _("Drop")
            )
            values = (
                input_text(study, place, each) for each in (value_at(study, place), change.value)
            )
            rows.append([scenario.name, input_name(study, place), *values])
        if lost:
            text = _(
                "“{name}” changes inputs that have been deleted. They are passed over: {count}."
            )
            notices.append(
                Notice(Severity.WARNING, text.format(name=scenario.name, count=len(lost)), PAGE)
            )
    labels = {
        "scenario": _("Scenario"),
        "input": _("Input"),
        "baseline": _("Baseline"),
        "value": _("Changed to"),
    }
    columns = [Column(key, label) for key, label in labels.items()]
    tables = [Table("changes", _("Changed inputs"), columns, rows, offers=offers)] if rows else []
    return Section(tables=tables, notices=notices)


def results_section(baseline: Study, place: tuple[str, str]) -> Section:
    laws: dict[str, Law] = {}
    values: dict[str, dict[str, Value]] = {}
    notices, statements = [], []
    for scenario in (None, *baseline.scenarios):
        name = _("Baseline") if scenario is None else scenario.name
        name += "′" * sum(known.rstrip("′") == name for known in laws)
        try:
            study = baseline if scenario is None else in_scenario(baseline, scenario)
            item = value_at(study, place)
            is_unit = isinstance(item, Unit)
            law = (
                unit_law(study, item) if is_unit else system_law(study, item, study.settings.model)
            )
        except InputError as error:
            text = _("{where}: {problem}").format(where=name, problem=error)
            notices.append(Notice(Severity.ERROR, text, PAGE))
            continue
        # Every scenario is measured at the baseline's γ and t₀, and against its own requirements.
        life = Life(
            {None: law}, baseline.settings, name, Requirements() if is_unit else item.requirements
        )
        laws[name], values[name] = law, {value.key: value for value in life.values()}
        if not is_unit and is_simulated(study, item, study.settings.model):
            statements.append(_("The figures of “{name}” are simulated.").format(name=name))
    if not laws:
        return Section(notices=notices)
    return Section(
        statements=[_finding(baseline, values), *statements],
        tables=[_table(baseline, values)],
        charts=list(_charts(laws)),
        notices=notices,
    )


def _finding(baseline: Study, values: Mapping[str, Mapping[str, Value]]) -> str:
    key = gamma_key(baseline.settings.gamma)
    best = max(values, key=lambda name: values[name][key].number or 0.0)
    life = values[best][key]
    text = _("“{name}” has the longest {life}: {time}.")
    return text.format(name=best, life=life.label, time=format_quantity(life.number, life.measure))


def _table(baseline: Study, values: Mapping[str, Mapping[str, Value]]) -> Table:
    first = next(iter(values.values()))
    keys = (gamma_key(baseline.settings.gamma), "mean_life", "survival")
    columns = [Column("scenario", _("Scenario"))]
    columns += [Column(key, first[key].label, first[key].measure) for key in keys]
    columns.insert(2, Column("gain", _("Against the first row"), PERCENT))
    columns.append(Column("requirements", _("Requirements")))
    rows = []
    for name, own in values.items():
        life, base = own[keys[0]].number or 0.0, first[keys[0]].number or np.nan
        verdicts = [value.is_met for value in own.values() if value.requirement is not None]
        verdict = None if not verdicts else _("met") if all(verdicts) else _("not met")
        row: list[Cell] = [
            name,
            life,
            life / base - 1,
            *(own[key].number for key in keys[1:]),
            verdict,
        ]
        rows.append(row)
    return Table("results", _("Key results by scenario"), columns, rows)


def _charts(laws: Mapping[str, Law]) -> Iterator[Chart]:
    ends = [end for law in laws.values() if np.isfinite(end := law.gamma_life(_END_OF_CURVES))]
    if not ends:
        return
    # Each curve gets its own points, so that a short life is not drawn with three of them.
    times = np.unique([np.linspace(0, end, _CHART_POINTS // len(ends) + 40) for end in ends])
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
