"""A scenario's verdict, which is the one that the study would have with its values."""

import threading
from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.registry import ANALYSES
from workbench.analyses.core.section import Section
from workbench.analyses.verdict import Check, Conclusion, Verdict, verdict_of
from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint, without_progress
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.editing.scenario_edits import with_placeholders_blank
from workbench.study.schema.study import Study
from workbench.study.storage.size import check_computable

# The comparisons of several systems start together, and would each make the same simulations.
_ONE_AT_A_TIME = threading.Lock()
_WAIT_SECONDS = 0.05


@locked_cache(8, owner=lambda job: job.key, owners=64)
def _section_of(job: Job) -> Section:
    """Every system's comparison needs the same ones, and most scenarios leave most items be."""
    checkpoint()
    with without_progress():
        return job.run()


def verdict_in(study: Study) -> Verdict:
    """A simulation that waits for its Run button is not made, so it confirms nothing."""
    check_computable(study)
    design = with_placeholders_blank(study)
    jobs = jobs_of((each for each in ANALYSES.values() if each.is_judged), design)
    wanted = (job for job in jobs if job.is_exported and job.pace is not Pace.ON_REQUEST)
    while not _ONE_AT_A_TIME.acquire(timeout=_WAIT_SECONDS):
        checkpoint()
    try:
        return verdict_of(design, map(_section_of, wanted))
    finally:
        _ONE_AT_A_TIME.release()


def narrowed(verdict: Verdict, item: Place) -> Verdict:
    """To that item's own requirements."""
    return replace(verdict, checks=[each for each in verdict.checks if each.item == item])


def verdict_text(verdict: Verdict, item: Place) -> str | None:
    """The requirements of other items than this one are named with their owners."""

    def listed(checks: Sequence[Check]) -> str:
        by_owner: dict[str, list[str]] = {}
        for each in checks:
            owner = "" if each.item == item else f"{each.name} › "
            by_owner.setdefault(owner, []).append(each.value.label)
        return ". ".join(owner + "; ".join(labels) for owner, labels in by_owner.items())

    match verdict.conclusion:
        case Conclusion.NOT_MET:
            return _("not met: {missed}").format(missed=listed(verdict.missed))
        case Conclusion.NOT_CONFIRMED if verdict.unconfirmed:
            return _("not confirmed: {indices}").format(indices=listed(verdict.unconfirmed))
        case Conclusion.NOT_CONFIRMED:
            return _("not confirmed")
        case Conclusion.MET:
            return _("met")
    return None
