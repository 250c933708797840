"""The side lobes of the user's own aperture."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.aperture.in_note import tell_peak_rise, tell_switched_off
from workbench.analyses.aperture.pattern import picture_section, simulation_section
from workbench.analyses.aperture.peak_rise import peak_limit, peak_rise_section
from workbench.analyses.aperture.switched_off import geometry, switched_off_section
from workbench.analyses.core.analysis import Analysis, AnalysisPage, InNote
from workbench.analyses.core.job import Job, Pace
from workbench.arrays.aperture.layout import FEWEST_ELEMENTS, MOST_ELEMENTS
from workbench.common.i18n import N_
from workbench.study.schema.arrays import Array
from workbench.study.schema.criteria import Aperture
from workbench.study.schema.study import Study


def _unnamed(job: Job) -> Job:
    """Renaming the array must not run the simulation again."""
    return replace(job, title=job.origin.topic, origin=replace(job.origin, name="", topic=""))


def _pattern_jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        shown = replace(array.aperture, trials=Aperture().trials, switched_off="")
        inputs = (shown, array.channels, array.criteria.phase_bits)
        yield _unnamed(PATTERN.job(array, inputs, is_exported=array.aperture.simulate))


def _rise_jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        if array.aperture.simulate:
            simulated = replace(array.aperture, shown_failures=0.0)
            inputs = (simulated, array.channels, array.criteria.phase_bits, array.place)
            yield _unnamed(RISE.job(array, inputs))


def _switched_off_inputs(_study: Study, array: Array) -> tuple[object, ...]:
    aperture, counts = array.aperture, tuple(level.count for level in array.levels)
    bits, limit = array.criteria.phase_bits, peak_limit(array)
    return geometry(aperture), counts, aperture.switched_off, bits, limit, array.place


def _is_in_chapter(study: Study, array: Array) -> bool:
    """An array that is too small or too large for a pattern is left out, and not refused."""
    return study.note.contents.side_lobes and FEWEST_ELEMENTS <= array.channels <= MOST_ELEMENTS


def has_peak_rise(study: Study, array: Array) -> bool:
    return (
        study.note.contents.side_lobes or array.aperture.simulate or peak_limit(array) is not None
    )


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
    reads="clicked",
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
PEAK_RISE = Analysis(
    "aperture-peak",
    N_("peak side lobes"),
    ("arrays",),
    peak_rise_section,
    pace=Pace.LONG,
    page=PAGE,
    note=InNote("side_lobes", tell=tell_peak_rise),
    sheet=N_("side lobes"),
    shares_sheet=True,
    applies=has_peak_rise,
    is_exported=_is_in_chapter,
)
SWITCHED_OFF = Analysis(
    "aperture-units",
    N_("units switched off"),
    ("arrays",),
    switched_off_section,
    inputs=_switched_off_inputs,
    page=PAGE,
    note=InNote("side_lobes", tell=tell_switched_off),
    sheet=N_("side lobes"),
    shares_sheet=True,
    is_exported=lambda study, array: (
        _is_in_chapter(study, array) or bool(array.aperture.switched_off)
    ),
    is_of_design=False,
    reads="clicked",
)
ANALYSES = (PEAK_RISE, SWITCHED_OFF, PATTERN, RISE)
