"""A job: one analysis with all that it reads, so that equal jobs give equal sections."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

from workbench.analyses.core.section import Section, SectionOrigin
from workbench.common.errors import InputError, Place
from workbench.common.i18n import current_language, language
from workbench.common.notices import Notice, Severity


class Pace(Enum):
    LIVE = auto()  # always kept up to date
    ON_VIEW = auto()  # computed while its page is shown
    LONG = auto()  # computed while its page is shown, apart from the others, and can be cancelled
    BACKGROUND = auto()  # as LONG, but always kept up to date
    ON_REQUEST = auto()  # as LONG, but started only by the page's Run button
    ON_EXPORT = auto()  # the window has no view of it


@dataclass(frozen=True)
class Job:
    """`page` is the place in the study that the section belongs to."""

    key: str
    title: str
    page: Place
    compute: Callable[..., Section]
    inputs: tuple[Any, ...]
    pace: Pace = Pace.LIVE
    # False for what only helps at the screen. It has no bearing on the result.
    is_exported: bool = field(default=True, compare=False)
    origin: SectionOrigin = SectionOrigin()
    language: str = field(default_factory=current_language)
    # The section need hold nothing that is only a comparison, and so will not do for an export.
    is_answer_only: bool = False

    def run(self) -> Section:
        """Refused input gives a section that holds the refusal, so other sections go on."""
        asked = {"is_answer_only": True} if self.is_answer_only else {}
        with language(self.language):
            try:
                section = self.compute(*self.inputs, **asked)
            except InputError as error:
                refusal = Notice(Severity.ERROR, str(error), error.place or self.page)
                section = Section(notices=[refusal])
        return replace(section, key=self.key, title=self.title, origin=self.origin)


def refuse(cause: str, place: Place) -> Section:
    """What a job computes if it is known to be refused before its inputs are gathered."""
    raise InputError(cause, place)
