"""A warning for each figure that the program has supplied, until the user has dealt with it."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import Analysis, InNote
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.common.places import value_at
from workbench.study.editing.assumed import assumed_places
from workbench.study.editing.inputs import input_name, input_text
from workbench.study.schema.study import Study


def assumed_section(*figures: tuple[Place, str, str]) -> Section:
    text = _("{input}: {value} is assumed, and not yet confirmed.")
    notices = [
        Notice(Severity.WARNING, text.format(input=name, value=value), place)
        for place, name, value in figures
    ]
    return Section(notices=notices)


def _jobs(study: Study) -> Iterator[Job]:
    figures = tuple(
        (place, input_name(study, place), input_text(study, place, value_at(study, place)))
        for place in assumed_places(study)
    )
    if figures:
        yield ASSUMED.job(None, figures)


ASSUMED: Analysis = Analysis(
    "assumed",
    N_("Assumed figures"),
    (),
    assumed_section,
    pace=Pace.LIVE,
    own_jobs=_jobs,
    note=InNote("", is_always_run=True),
)
