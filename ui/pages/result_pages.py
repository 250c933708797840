"""Pages that need no editor of their own."""

from workbench.analyses.core.chart import Chart
from workbench.analyses.core.registry import ANALYSES

from ..charts.panel import ChartPane, charts_of
from ..results.findings import Findings
from .editor import Editor


class FindingsPage(Editor):
    """The fields that the page's analyses name, and then what they find."""

    def build(self) -> None:
        pages = (analysis.page for analysis in ANALYSES.values() if analysis.page)
        if fields := next(page.fields for page in pages if page.step == self.place[-1]):
            self.body.addWidget(self.form(self.place, *fields, across=2))
        self.add_findings()


class NomogramsPage(Editor):
    """A nomogram is read off its axes, so it gets the room of the editor."""

    draws_charts = True

    def build(self) -> None:
        self.pane = ChartPane(0)
        self.pane.picture_wanted.connect(self.picture_wanted)
        self.pane.setMinimumHeight(340)
        self.pane.chart_shown.connect(self._explain)
        self._notes = Findings(())
        self.body.addWidget(self.pane, 1)
        self.body.addWidget(self._notes)
        self.setFocusProxy(self.pane.chooser)

    def show_results(self) -> None:
        charts = charts_of(self.results, self.document.study.ghosts)
        self.pane.show_charts(charts)
        if not charts:
            self._notes.show_results(self.results[:1])

    def _explain(self, chart: Chart) -> None:
        self._notes.show_results(
            [
                result
                for result in self.results
                if result.section and any(each.key == chart.key for each in result.section.charts)
            ]
        )
