"""An array's failure criteria: which governs, the stand-ins and the state matrix."""

from collections.abc import Iterator

from workbench.analyses.job import Job
from workbench.study.document import Study


def jobs(study: Study) -> Iterator[Job]:
    yield from ()
