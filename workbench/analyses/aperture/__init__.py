"""The side lobes of the user's own aperture."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.aperture.pattern import picture_section, simulation_section
from workbench.analyses.core.analysis import Analysis, AnalysisPage, InNote
from workbench.analyses.core.job import Job, Pace
from workbench.common.i18n import N_
from workbench.study.schema.criteria import Aperture
from workbench.study.schema.study import Study


def _unnamed(job: Job) -> Job:
    """Renaming the array must not run the simulation again."""
    return replace(job, title=job.origin.topic, origin=replace(job.origin, name="", topic=""))


def _pattern_jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        shown = replace(array.aperture, trials=Aperture().trials)
        inputs = (shown, array.channels, array.criteria.phase_bits)
        yield _unnamed(PATTERN.job(array, inputs, is_exported=array.aperture.simulate))


def _rise_jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        if array.aperture.simulate:
            simulated = replace(array.aperture, shown_failures=0.0)
            inputs = (simulated, array.channels, array.criteria.phase_bits, array.place)
            yield _unnamed(RISE.job(array, inputs))


PAGE = AnalysisPage(
    "aperture",
    N_("Aperture"),
    "aperture",
    purpose=N_("The pattern of your own aperture, and how failed channels raise its side lobes."),
)
PATTERN: Analysis = Analysis(
    "aperture",
    N_("Aperture and pattern"),
    ("arrays",),
    picture_section,
    own_jobs=_pattern_jobs,
    page=PAGE,
    note=InNote(has_whole_tables=True),
)
RISE: Analysis = Analysis(
    "aperture-rise",
    N_("Side lobes by simulation"),
    ("arrays",),
    simulation_section,
    own_jobs=_rise_jobs,
    pace=Pace.LONG,
    page=PAGE,
    note=InNote("simulation"),
)
ANALYSES = (PATTERN, RISE)
