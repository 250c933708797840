"""An array's failure criteria: which governs, the stand-ins and the state matrix."""

from collections.abc import Iterator

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.criteria.overview import criteria_section
from workbench.analyses.criteria.states import states_section
from workbench.common.i18n import _
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        inputs = (study.excerpt(array.id), array)
        for page, title, compute in (
            ("criteria", _("{array}: failure criteria"), criteria_section),
            ("states", _("{array}: state matrix"), states_section),
        ):
            key, named = f"{page}:{array.id}", title.format(array=array.name)
            yield Job(key, named, (*array.place, page), compute, inputs, Pace.ON_VIEW)
