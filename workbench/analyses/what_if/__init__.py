"""What-if studies: scenarios, pinned curves, sweeps, sensitivity, temperature and uncertainty."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from workbench.analyses.core.analysis import Analysis, AnalysisPage, InNote, Stage, with_excerpt
from workbench.analyses.core.job import Job, Pace, refuse
from workbench.analyses.in_service import IN_SERVICE, is_assessed, is_top_level
from workbench.analyses.what_if.results import resolved, resting_on, stations_first
from workbench.analyses.what_if.scenario_changes import changes_section
from workbench.analyses.what_if.scenarios import facility_section, results_section
from workbench.analyses.what_if.sensitivity import sensitivity_section
from workbench.analyses.what_if.served import is_served
from workbench.analyses.what_if.sweeps import sweep_section
from workbench.analyses.what_if.temperature import modules_section, system_section, tell_temperature
from workbench.analyses.what_if.uncertainty import drawn_section, invitation_section
from workbench.analyses.what_if.uncertainty_laws import checked_factors
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.study.editing.conditions_in_force import AMBIENT
from workbench.study.editing.plans import governing_place
from workbench.study.editing.varied_inputs import ALL_MODULES, units_moved_by
from workbench.study.schema.stations import Station
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Sweep


def _scenario_jobs(baseline: Study) -> Iterator[Job]:
    if not baseline.scenarios:
        return
    yield SCENARIOS.job(
        None, (baseline,), _("Scenarios: what each changes"), compute=changes_section
    )
    for item in baseline.systems or baseline.units:
        yield SCENARIOS.job(item, (baseline, item.place), pace=Pace.LONG)
    for facility in baseline.facilities:
        yield SCENARIOS.job(facility, (baseline, facility.place), compute=facility_section)


def _sweep_inputs(study: Study, sweep: Sweep) -> tuple[Study, Sweep]:
    # The window fixes the result with the input, so an empty key beside an input is a saved one.
    key = resolved(study, sweep.result, is_new=not sweep.across.input)
    across, family = (
        replace(span, input=governing_place(study, span.input))
        for span in (sweep.across, sweep.family)
    )
    owners = [str(step) for span in (across, family) for step in span.input[1:2]]
    if ALL_MODULES in (*across.input[:1], *family.input[:1]):
        owners += [unit.id for unit in study.units]
    return resting_on(study, key, *owners), replace(sweep, result=key, across=across, family=family)


def _has_results(study: Study) -> bool:
    return bool(study.units or study.facilities)


def _tornado_jobs(study: Study) -> Iterator[Job]:
    if _has_results(study):
        given = study.sensitivity
        key = resolved(study, given.result)
        inputs = (resting_on(study, key), key, given.step, given.degrees)
        yield SENSITIVITY.job(None, inputs, is_exported=given.is_exported)


def _temperature_jobs(study: Study) -> Iterator[Job]:
    if not (moved := {unit.id for unit in units_moved_by(study, AMBIENT)}):
        return
    for system in stations_first(study):
        if not (is_top_level(study, system) or is_assessed(study, system)):
            continue
        key = ResultKey(
            f"{'station' if isinstance(system, Station) else 'array'}:{system.id}", "mean_life"
        )
        if is_served(study, system):
            key = ResultKey(f"{IN_SERVICE.kind}:{system.id}", "mtbf")
        excerpt = resting_on(study, key)
        if any(unit.id in moved for unit in excerpt.units):
            yield TEMPERATURE.job(system, (excerpt, key), compute=system_section)
    modules = Study(settings=study.settings, units=study.units)
    yield TEMPERATURE.job(None, (modules,), _("Failure rates against temperature"))


def _uncertainty_jobs(study: Study) -> Iterator[Job]:
    given, whole = (
        study.uncertainties,
        partial(UNCERTAINTY.job, None, topic=_("Uncertainty"), pace=Pace.LIVE),
    )
    if all(each.factor is None for each in given.factors):
        yield whole((), compute=invitation_section, is_exported=False)
        return
    try:
        factors = checked_factors(study)
    except InputError as error:
        yield whole((str(error), error.place), compute=refuse)
        return
    for item in study.systems or study.units:
        excerpt, governed = with_excerpt(study, item)
        own = tuple(each for each in factors.items() if excerpt.unit(str(each[0][1])))
        inputs = (excerpt, governed, own, given.draws, given.seed)
        yield UNCERTAINTY.job(item, inputs, key=f"{item.id}/uncertainty")


# The scenarios' changes and the error factors are inputs, so the note lists them whole.
_WHOLE = InNote(has_whole_tables=True)
SCENARIOS: Analysis = Analysis(
    "scenarios",
    N_("scenarios"),
    (),
    results_section,
    own_jobs=_scenario_jobs,
    reads="baseline",
    is_of_design=False,
    note=_WHOLE,
    page=AnalysisPage(
        "scenarios",
        N_("Scenarios"),
        "scenarios",
        icon="scenario",
        is_offered=lambda study, _item: _has_results(study) or bool(study.scenarios),
        purpose=N_("Variants of the design, side by side with the baseline."),
        stage=Stage.WHAT_IF,
    ),
)
SWEEP = Analysis(
    "sweep",
    "",
    ("sweeps",),
    sweep_section,
    inputs=_sweep_inputs,
    pace=Pace.LONG,
    reads="shown",
    is_of_design=False,
)
SENSITIVITY: Analysis = Analysis(
    "sensitivity",
    N_("Tornado chart"),
    (),
    sensitivity_section,
    own_jobs=_tornado_jobs,
    pace=Pace.LONG,
    reads="shown",
    is_of_design=False,
    page=AnalysisPage(
        "sensitivity",
        N_("Tornado chart"),
        "sensitivity",
        icon="tornado",
        is_offered=lambda study, _item: _has_results(study),
        purpose=N_("Which inputs move a result the most."),
        stage=Stage.WHAT_IF,
    ),
)
TEMPERATURE: Analysis = Analysis(
    "temperature",
    N_("effect of temperature"),
    (),
    modules_section,
    own_jobs=_temperature_jobs,
    pace=Pace.LONG,
    is_of_design=False,
    note=InNote(tell=tell_temperature),
    sheet=N_("temperature"),
    page=AnalysisPage(
        "temperature",
        N_("Temperature"),
        "temperature",
        icon="law",
        is_offered=lambda study, _item: bool(units_moved_by(study, AMBIENT)),
        purpose=N_("How the modules' rates and the system's MTBF change with the ambient."),
        stage=Stage.WHAT_IF,
    ),
)
UNCERTAINTY: Analysis = Analysis(
    "uncertainty",
    N_("uncertainty"),
    (),
    drawn_section,
    own_jobs=_uncertainty_jobs,
    pace=Pace.LONG,
    reads="shown",
    is_of_design=False,
    note=_WHOLE,
    page=AnalysisPage(
        "uncertainties",
        N_("Uncertainty"),
        "uncertainties",
        icon="band",
        is_offered=lambda study, _item: bool(study.units),
        purpose=N_("How far the results may be off when the failure rates are uncertain."),
        stage=Stage.WHAT_IF,
    ),
)
ANALYSES = (SCENARIOS, SWEEP, SENSITIVITY, TEMPERATURE, UNCERTAINTY)
