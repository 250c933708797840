"""Sweeps of any input against any result, and goal seek."""

from collections.abc import Iterator

from workbench.analyses.job import Job
from workbench.study.document import Study


def jobs(study: Study) -> Iterator[Job]:
    yield from ()
