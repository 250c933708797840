"""The study's verdict, which is in sight from every page."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel

from workbench.analyses.verdict import Verdict
from workbench.exporting.verdict_table import check_sentence
from workbench.study.schema.study import Study

from ..tasks.runner import Result
from ..widgets import theme
from .current_verdict import current_verdict, judged, verdict_words, words_while_due

_MOST_LISTED = 12


class VerdictBar(QLabel):
    """`verdict` is None while it is due."""

    clicked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.verdict: Verdict | None = None
        self.words = ""
        self.setContentsMargins(8, 0, 8, 0)
        self.setFont(theme.font(bold=True))
        self.linkActivated.connect(self.clicked)

    def show_results(self, study: Study, results: Sequence[Result]) -> None:
        """`results` are all that the runner knows, whether their pages are on show or not."""
        self.setVisible(bool(judged(results)))
        verdict = self.verdict = current_verdict(study, results)
        self.words, ink = verdict_words(verdict) if verdict else words_while_due(study, results)
        style = f"color: {ink.name(QColor.NameFormat.HexArgb)}; text-decoration: none"
        self.setText(f'<a href="#" style="{style}">{html.escape(self.words)}</a>')
        details = []
        if verdict is not None:
            listed = [*verdict.missed, *verdict.unconfirmed][:_MOST_LISTED]
            details = [verdict.sentence, *map(check_sentence, listed)]
            details += [each.text for each in verdict.doubts[:_MOST_LISTED]]
        self.setToolTip("<br>".join(map(html.escape, details)))
