"""What uncertain inputs do to the curves and the requirements."""

from collections.abc import Iterator

from workbench.analyses.job import Job
from workbench.study.document import Study


def jobs(study: Study) -> Iterator[Job]:
    yield from ()
