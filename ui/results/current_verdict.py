"""The verdict on the study as it is now, from the results that the runner has."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtGui import QColor

from workbench.analyses.core.job import Pace
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.verdict import Check, Conclusion, Verdict, verdict_of
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.study.schema.study import Study

from ..tasks.runner import Result
from ..widgets import theme


def judged(results: Sequence[Result]) -> list[Result]:
    return [
        each
        for each in results
        if each.wanted.is_exported and analysis_of(each.wanted.origin.kind).is_judged
    ]


def current_verdict(study: Study, results: Sequence[Result]) -> Verdict | None:
    """None while it is being calculated: the old one may no longer be true."""
    own = judged(results)
    if any(each.is_stale and each.task for each in own):
        return None
    verdict = verdict_of(study, [r.section for r in own if r.section and not r.is_stale])
    return replace(verdict, is_incomplete=True) if is_cancelled(own) else verdict


def words_while_due(study: Study, results: Sequence[Result]) -> tuple[str, QColor]:
    """Once only a check by simulation is left, the misses are known. Nothing is called met."""
    own = judged(results)
    if any(each.are_figures_stale and each.task for each in own) or is_cancelled(own):
        return verdict_words(None)
    verdict = verdict_of(study, [r.section for r in own if r.section and not r.are_figures_stale])
    if not verdict.missed:
        return _("No miss so far: checking by simulation…"), theme.text_colour(0.6)
    words, ink = verdict_words(verdict)
    return _("{verdict}. Checking by simulation…").format(verdict=words), ink


def is_cancelled(results: Sequence[Result]) -> bool:
    """Whether the user has stopped a calculation that the verdict needs."""
    return any(
        each.is_stale and not each.task and each.wanted.pace is not Pace.ON_REQUEST
        for each in judged(results)
    )


def verdict_words(verdict: Verdict | None) -> tuple[str, QColor]:
    if verdict is None:
        return _("Verdict: calculating…"), theme.text_colour(0.5)
    if verdict.awaits_confirmation:
        text = _("Met on assumed figures: confirm or replace them")
        if verdict.has_failed_test:
            text = _("Not confirmed: a test has ended in rejection")
        elif verdict.doubts:
            text = _("Not confirmed: some predicted rates may be far too low")
        return text, theme.severity_colour(Severity.WARNING)
    counts = {"missed": len(verdict.missed), "total": len(verdict.compared)}
    return {
        Conclusion.MET: (_("Every requirement is met"), theme.good_colour()),
        Conclusion.NOT_MET: (
            _("Requirements not met: {missed} of {total}").format(**counts),
            theme.severity_colour(Severity.ERROR),
        ),
        Conclusion.NOT_CONFIRMED: (
            _("Compliance is not confirmed"),
            theme.severity_colour(Severity.WARNING),
        ),
        Conclusion.NOT_ASSESSED: (_("No requirements are set"), theme.text_colour(0.6)),
    }[verdict.conclusion]


def check_colour(check: Check) -> QColor:
    if check.is_met and check.value.is_provisional and not check.basis:
        return theme.severity_colour(Severity.WARNING)
    if check.is_met:
        return theme.text_colour(0.6) if check.basis else theme.good_colour()
    return theme.severity_colour(Severity.WARNING if check.is_met is None else Severity.ERROR)
