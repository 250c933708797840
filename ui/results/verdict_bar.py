"""The study's verdict, which is in sight from every page."""

import html
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel

from workbench.analyses.core.job import Pace
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.verdict import Conclusion, Verdict, verdict_of
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.exporting.verdict_table import check_sentence
from workbench.study.schema.study import Study

from ..tasks.runner import Result
from ..widgets import theme

_MOST_LISTED = 12


class VerdictBar(QLabel):
    """A click leads to the first requirement that is not met. `verdict` is None while it is due."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.verdict: Verdict | None = None
        self.words = ""
        self.setContentsMargins(8, 0, 8, 0)
        self.setFont(theme.font(bold=True))
        self.linkActivated.connect(self._go)

    def show_results(self, study: Study, results: Sequence[Result]) -> None:
        """`results` are all that the runner knows, whether their pages are on show or not."""
        own = [
            each
            for each in results
            if each.wanted.is_exported and analysis_of(each.wanted.origin.kind).is_judged
        ]
        self.setVisible(bool(own))
        if any(each.is_stale and each.task for each in own):
            # The old verdict may no longer be true, so it never stays on show.
            self.verdict = None
            self._say(_("Verdict: calculating…"), theme.text_colour(0.5), [])
            return
        verdict = verdict_of(
            study, [each.section for each in own if each.section and not each.is_stale]
        )
        if any(each.is_stale and each.wanted.pace is not Pace.ON_REQUEST for each in own):
            verdict = replace(verdict, is_incomplete=True)  # the calculation was cancelled
        self.verdict, counts = (
            verdict,
            {"missed": len(verdict.missed), "total": len(verdict.compared)},
        )
        text, ink = {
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
        listed = [*verdict.missed, *verdict.unconfirmed][:_MOST_LISTED]
        self._say(text, ink, [verdict.sentence, *map(check_sentence, listed)])

    def _say(self, text: str, ink: QColor, details: Sequence[str]) -> None:
        self.words = text
        colour = ink.name(QColor.NameFormat.HexArgb)
        self.setText(
            f'<a href="#" style="color: {colour}; text-decoration: none">{html.escape(text)}</a>'
        )
        self.setToolTip("<br>".join(map(html.escape, details)))

    def _go(self) -> None:
        if self.verdict and (
            checks := [*self.verdict.missed, *self.verdict.unconfirmed, *self.verdict.checks]
        ):
            self.chosen.emit((*checks[0].item, "requirements"))
