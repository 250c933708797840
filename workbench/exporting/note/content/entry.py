"""A job with its section, as the note takes them."""

from typing import NamedTuple

from workbench.analyses.core.analysis import Analysis, InNote
from workbench.analyses.core.job import Job
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Section
from workbench.common.errors import Place


class Entry(NamedTuple):
    """`answer` is the section without the other models and the published approximations."""

    job: Job
    section: Section
    answer: Section

    @property
    def analysis(self) -> Analysis:
        return analysis_of(self.job.origin.kind)

    @property
    def rules(self) -> InNote:
        return self.analysis.note

    @property
    def item(self) -> Place:
        return self.job.origin.item
