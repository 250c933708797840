"""Pages that have no inputs of their own."""

from ..charts.panel import ChartPane, charts_of
from ..results.findings import Findings
from .editor import Editor


class FindingsPage(Editor):
    def build(self) -> None:
        self.add_findings()


class NomogramsPage(Editor):
    """A nomogram is read off its axes, so it gets the room of the editor."""

    draws_charts = True

    def build(self) -> None:
        self.pane = ChartPane(0)
        self.pane.picture_wanted.connect(self.picture_wanted)
        self.pane.setMinimumHeight(340)
        self.findings.append(Findings(()))
        self.body.addWidget(self.pane, 1)
        self.body.addWidget(self.findings[0])
        self.setFocusProxy(self.pane.chooser)

    def show_results(self) -> None:
        super().show_results()
        self.pane.show_charts(charts_of(self.results))
