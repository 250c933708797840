"""The results that a what-if can follow, and each one's value in a changed study."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from workbench.analyses.core.analysis import Analysis, jobs_of, with_excerpt
from workbench.analyses.core.job import Job
from workbench.analyses.core.registry import ANALYSES, analysis_of
from workbench.analyses.core.section import (
    Method,
    Requirement,
    Section,
    Statement,
    Value,
    assumption,
    finding,
)
from workbench.analyses.in_service import BEST_PERIOD, IN_SERVICE, RESTORATION, is_assessed
from workbench.analyses.life.life_results import from_new, gamma_key, gamma_label, survival_label
from workbench.analyses.life.methods import marked_lives
from workbench.analyses.what_if.served import full_assessment, leading_index, quick_index
from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint, without_progress
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PLAIN
from workbench.common.notices import Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import with_value
from workbench.laws import Law
from workbench.parts.part import Model
from workbench.study.building.clocks import operating_share
from workbench.study.building.system_laws import system_law
from workbench.study.building.unit_laws import models_of, row_fits, unit_law
from workbench.study.editing.varied_inputs import changes_for, input_at, is_predicted_rate
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey
from workbench.study.schema.units import Unit

_GAMMA_LIFE = "gamma_life_"


@dataclass(frozen=True)
class Option:
    key: ResultKey
    name: str
    value: Value


def resolved(study: Study, key: ResultKey, is_new: bool = True) -> ResultKey:
    """What an empty key follows, and the present name of a saved one.

    A new what-if follows the first system that is assessed in service, and `settled` then chooses
    the index. Else it is the γ-life of the first station, array or unit, or a facility's MTBF.
    """
    if _analysis(key) is RESTORATION:
        value = "mtbf" if key.value == "between" else key.value
        return ResultKey(f"{IN_SERVICE.kind}:{item_id(key)}", value)
    if key.section:
        return key
    for system in stations_first(study) if is_new else ():
        if is_assessed(study, system):
            return ResultKey(f"{IN_SERVICE.kind}:{system.id}")
    for kind, items in (
        ("station", study.stations),
        ("array", study.arrays),
        ("unit", study.units),
    ):
        if items:
            model = study.settings.model if any(models_of(study.excerpt(items[0].id))) else None
            return ResultKey(f"{kind}:{items[0].id}", gamma_key(study.settings.gamma), model)
    if study.facilities:
        return ResultKey(f"facility:{study.facilities[0].id}", "baseline_mtbf")
    return key


def stations_first(study: Study) -> tuple[System, ...]:
    return (*study.stations, *study.arrays)


def settled(study: Study, key: ResultKey) -> ResultKey:
    """With the index in service chosen, if that was left open. It may take a simulation."""
    if key.value or not is_in_service(key):
        return key
    return replace(key, value=leading_index(full_assessment(study, _system_of(study, key)).values))


def is_in_service(key: ResultKey) -> bool:
    return _analysis(key) is IN_SERVICE


def resting_on(study: Study, key: ResultKey, *ids: str) -> Study:
    """The excerpt for the result and these items, with the station whose plan governs it."""
    array = None if _analysis(key).gives_life else study.array(item_id(key))
    return study.excerpt(item_id(key), *ids, *([study.plan_owner(array).id] if array else ()))


def _analysis(key: ResultKey) -> Analysis:
    return analysis_of(key.section.partition(":")[0])


def item_id(key: ResultKey) -> str:
    return key.section.partition(":")[2]


def item_of(study: Study, key: ResultKey) -> Unit | System:
    items: tuple[Unit | System, ...] = (*study.units, *study.systems)
    for item in items:
        if item.id == item_id(key):
            return item
    raise _lost()


def _system_of(study: Study, key: ResultKey) -> System:
    if isinstance(item := item_of(study, key), Unit):
        raise _lost()
    return item


def _name_of(study: Study, key: ResultKey) -> str:
    facility = next((each for each in study.facilities if each.id == item_id(key)), None)
    return (facility or item_of(study, key)).name


def law_of(study: Study, item: Unit | System, model: Model | None) -> Law:
    model = model or study.settings.model
    return (
        unit_law(study, item, model) if isinstance(item, Unit) else system_law(study, item, model)
    )


def result_name(study: Study, key: ResultKey, value: Value, owner: str = "") -> str:
    name = f"{owner or _name_of(study, key)} › {value.label}"
    return f"{name} ({value.model.label})" if value.model else name


def options(study: Study, ready: Mapping[str, tuple[Job, Section]]) -> list[Option]:
    """Every number that can be followed. Slow: it runs, once, the sections that are not `ready`."""
    found = []
    for job in _followed_jobs(study):
        checkpoint()
        known, analysis = ready.get(job.key), analysis_of(job.origin.kind)
        values: Sequence[Value]
        if analysis is BEST_PERIOD:  # its search is too long to make for the sake of a name
            values = [Value("period", _("Best service period"), math.nan, HOURS)] * job.is_exported
        else:
            values = known[1].values if known and known[0] == job else _values_of(job)
        for value in values:
            if value.number is not None and value.key.startswith(analysis.swept):
                key = ResultKey(job.key, value.key, value.model)
                found.append(Option(key, result_name(study, key, value, job.title), value))
    return found


def _followed_jobs(study: Study) -> Iterator[Job]:
    """The indices in service come first, also of an array that has no such section of its own."""
    for system in stations_first(study):
        yield IN_SERVICE.job(system, with_excerpt(study, system))
    others = (each for each in ANALYSES.values() if each not in (IN_SERVICE, RESTORATION))
    # A module's figures are many, and the system's are wanted first.
    swept = sorted((each for each in others if each.swept), key=lambda e: e.owners == ("units",))
    yield from jobs_of(swept, study)


@locked_cache(2, owner=lambda job: job.key, owners=256)
def _values_of(job: Job) -> Sequence[Value]:
    with without_progress():
        return job.run().values


def is_life(key: ResultKey) -> bool:
    """Whether the law alone gives it."""
    return _analysis(key).gives_life and (
        key.value in ("mean_life", "survival", "survival_at_required_time", "hazard")
        or _gamma(key) is not None
    )


def result_of(study: Study, key: ResultKey) -> Value:
    """Raises InputError if the study gives no such result."""
    if is_life(key):
        return _life_value(study, key)
    analysis = _analysis(key)
    if analysis in (IN_SERVICE, RESTORATION):
        index = quick_index(study, _system_of(study, key), resolved(study, key).value)
        if index is None:
            raise _lost()
        return index
    job = next((job for job in analysis.jobs(study) if job.key == key.section), None)
    if job is None or not key.value.startswith(analysis.swept):
        raise _lost()
    with without_progress():
        section = job.run()
    for model in (key.model or study.settings.model, None):
        for value in section.values:
            if (value.key, value.model) == (key.value, model):
                return value
    for notice in section.notices:
        if notice.severity is Severity.ERROR:
            raise InputError(notice.text, notice.place)
    raise _lost()


def result_with(study: Study, key: ResultKey, *changes: tuple[Place, Any]) -> Value | None:
    """The result after these changes; None if they are refused or give no finite number."""
    found = result_or_cause(study, key, *changes)
    return None if isinstance(found, str) else found


def result_or_cause(study: Study, key: ResultKey, *changes: tuple[Place, Any]) -> Value | str:
    checkpoint()
    try:
        # A predicted rate comes last, since the other changes may move it.
        for varied, given in sorted(changes, key=lambda each: is_predicted_rate(study, each[0])):
            for place, value in changes_for(study, varied, _checked(study, varied, given)):
                study = with_value(study, place, value)
        found = result_of(study, key)
    except InputError as error:
        return cause_of(study, error)
    is_finite = found.number is not None and math.isfinite(found.number)
    return found if is_finite else _("The result has no finite value.")


def _checked(study: Study, place: Place, value: Any) -> Any:
    limits = input_at(study, place).field
    if not isinstance(limits, Number):
        return value
    if is_multiplier(place) and value != int(value):
        limits = replace(limits, whole=False)
    return limits.checked(value)


def cause_of(study: Study, error: InputError) -> str:
    """A row that is refused only in a what-if is marked nowhere, so its own cause is given."""
    place = error.place
    unit = (
        study.unit(str(place[1])) if len(place) == 4 and place[::2] == ("units", "parts") else None
    )
    if unit is None or not isinstance(row := place[3], int):
        return str(error)
    notices = row_fits(study, unit)[row].notices
    cause = next((each.text for each in notices if each.severity is Severity.ERROR), str(error))
    name = unit.parts[row].name or _("row {number}").format(number=row + 1)
    return _("{where}: {problem}").format(where=f"{unit.name} › {name}", problem=cause)


def number_of(value: Value | None) -> float:
    """NaN for no result, and for a lower bound, which must not be taken for one."""
    return math.nan if not value or value.number is None or value.is_lower_bound else value.number


def is_multiplier(place: Place) -> bool:
    """A part's quantity only multiplies its hazard, so a fraction of it can be computed."""
    return place[2:3] == ("parts",) and place[-1] == "quantity"


def _lost() -> InputError:
    return InputError(_("The study does not give the chosen result now. Choose another one."))


def _gamma(key: ResultKey) -> float | None:
    try:
        gamma = float(key.value.removeprefix(_GAMMA_LIFE))
    except ValueError:
        return None
    return gamma if key.value.startswith(_GAMMA_LIFE) and 0 < gamma < 1 else None


def _life_value(study: Study, key: ResultKey) -> Value:
    item = item_of(study, key)
    model = (key.model or study.settings.model) if any(models_of(study)) else None
    law, time = law_of(study, item, model), study.settings.mission_time
    required = Requirements() if isinstance(item, Unit) else item.requirements
    if (gamma := _gamma(key)) is not None:
        value = Value(key.value, gamma_label(gamma), law.gamma_life(gamma), HOURS)
        limit = required.gamma_life if gamma == required.gamma else None
    elif key.value == "mean_life":
        value = Value(key.value, _("MTTF"), law.mean_life(), HOURS)
        limit = required.mean_life
    elif key.value == "hazard":
        label = _("Hazard at {time}").format(time=format_quantity(time, HOURS, digits=9))
        value, limit = Value(key.value, label, law.curves(time).hazard, PER_MILLION_HOURS), None
    else:
        time = time if key.value == "survival" else required.time
        value = Value(key.value, survival_label(time), law.survival(time), is_probability=True)
        limit = required.survival if time == required.time else None
    if not isinstance(item, Unit):
        value = replace(value, label=from_new(value.label))
    elif operating_share(study, item) < 1:
        value = replace(value, label=_("{index}, in calendar time").format(index=value.label))
    requirement = (
        None if limit is None else Requirement(limit, is_probability=value.measure is PLAIN)
    )
    value = replace(value, model=model, requirement=requirement)
    return value if isinstance(item, Unit) else marked_lives([value], study, item, {model: law})[0]


def method_statements(key: ResultKey, *values: Value | None) -> list[Statement]:
    """Of all the results that a what-if has found."""
    known = [value for value in values if value]
    methods = {value.method for value in known}
    if is_in_service(key) and methods - {Method.EXACT}:
        text = _("The result is by formula, which may be off by up to {error}.")
        if Method.SIMULATED in methods:
            text = _(
                "Where no formula holds, the result is simulated briefly, on the same random "
                "numbers each time. Its error is up to {error}, so smaller differences may be "
                "noise."
            )
        error = max(value.error or 0.0 for value in known)
        said = text.format(error=format_quantity(error, known[0].measure, digits=2))
        return [assumption(said)] if error else []
    if Method.SIMULATED in methods:
        return [assumption(_("The result is simulated, so small differences may be noise."))]
    if Method.APPROXIMATION in methods:
        return [finding(_("The result is a published approximation."))]
    return []
