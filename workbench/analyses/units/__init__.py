"""The life of a unit: a parts list or a typed law."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import (
    ALL,
    WORKING,
    Analysis,
    InNote,
    with_excerpt,
)
from workbench.analyses.core.job import Job, Pace, refuse
from workbench.analyses.units.in_note import tell_modules
from workbench.analyses.units.unit_life import module_section, typed_unit_section
from workbench.analyses.units.working import has_working, working_section
from workbench.common.errors import InputError
from workbench.common.i18n import N_
from workbench.study.building.unit_laws import check_nesting
from workbench.study.schema.study import Study


def _jobs(study: Study) -> Iterator[Job]:
    for unit in study.units:
        try:
            # The excerpts of a long chain of modules would take time as its length squared.
            check_nesting(study, unit)
        except InputError as error:
            yield UNIT_LIFE.job(unit, (str(error), error.place), compute=refuse)
            continue
        compute = module_section if unit.law is None else typed_unit_section
        yield UNIT_LIFE.job(unit, with_excerpt(study, unit), compute=compute)


UNIT_LIFE: Analysis = Analysis(
    "unit",
    "",
    ("units",),
    module_section,
    own_jobs=_jobs,
    pace=Pace.LIVE,
    gives_life=True,
    swept=ALL,
    note=InNote(
        "modules",
        tell_all=tell_modules,
        calibration=("calibration",),
        is_always_run=True,
        is_headline=True,
    ),
)
# Apart from the module's own section, which every edit of a row or a condition repeats.
RATE_WORKING = Analysis(
    "working",
    N_("working of the rates"),
    ("units",),
    working_section,
    pace=Pace.ON_EXPORT,
    note=InNote(WORKING),
    sheet=N_("working"),
    applies=has_working,
)
ANALYSES = (UNIT_LIFE, RATE_WORKING)
