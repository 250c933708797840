"""The charts of the current page: two at a time, each chosen from its own tabs."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QSplitter, QTabBar, QVBoxLayout, QWidget

from workbench.analyses.core.chart import Chart
from workbench.analyses.core.job import Pace
from workbench.analyses.core.pinned_curves import with_pinned_curves
from workbench.common.i18n import _
from workbench.study.schema.scenarios import PinnedCurve

from ..forms.combo_box import ComboBox
from ..tasks.runner import Result
from ..widgets.cells import wrapped
from ..widgets.controls import paragraph, row, stack
from .pictures import picture_button
from .view import ChartView

# Charts whose tabs would not fit are chosen from a list.
_BESIDE_TABS = 36  # pixels


@dataclass(frozen=True)
class ShownChart:
    chart: Chart
    is_stale: bool
    source: str


def charts_of(
    results: Sequence[Result], pinned_curves: Sequence[PinnedCurve] = ()
) -> list[ShownChart]:
    return [
        ShownChart(chart, result.is_chart_stale(chart.key), result.wanted.title)
        for result in results
        if result.charted is not None
        for chart in with_pinned_curves(result.charted, pinned_curves).charts
    ]


def _told_apart(charts: Sequence[ShownChart]) -> list[str]:
    """The words in which their sources differ come first, where a narrow list still shows them."""
    sources = [shown.source.split() for shown in charts]
    alike = len(list(takewhile(lambda words: len(set(words)) == 1, zip(*sources, strict=False))))
    return [
        f"{' '.join(words[alike:] or words)}: {shown.chart.title}"
        for words, shown in zip(sources, charts, strict=True)
    ]


class ChartPane(QWidget):
    """`usual` is which of the charts it shows until the user chooses."""

    picture_wanted = Signal(object, str)
    chart_shown = Signal(object)

    def __init__(self, usual: int) -> None:
        super().__init__()
        self._usual = usual
        self._charts: Sequence[ShownChart] = ()
        self.keys: tuple[str, ...] = ()
        # The choice is remembered for each set of charts, so pages of one kind share it.
        self._choices: dict[tuple[str, ...], int] = {}
        self.tabs = QTabBar(documentMode=True, expanding=False, drawBase=False)
        self.chooser = ComboBox()
        self.chooser.setMaxVisibleItems(24)
        self.view = ChartView()
        self.caption = paragraph()
        self.caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.caption.setFixedHeight(2 * self.fontMetrics().height())
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = self._layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        self.normalise = QCheckBox(_("Normalised"))
        self.normalise.setToolTip(_("Show the axes in MTTFs of a unit instead of hours."))
        self.normalise.clicked.connect(lambda: self.choose(self.chooser.currentIndex()))
        export = picture_button(
            self.view, lambda how: self.picture_wanted.emit(self.view.chart, how)
        )
        top = row(self.tabs, self.chooser, self.normalise, export)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        top.setSpacing(4)
        stack(layout, top, self.view, self.caption)
        layout.setStretchFactor(self.view, 1)
        self.tabs.currentChanged.connect(self.choose)
        self.chooser.activated.connect(self.choose)
        self.view.read.connect(self._show_reading)

    def keep_whole(self) -> None:
        """On a page that scrolls, it is never lower than its chart needs."""
        self._layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetMinimumSize)

    def show_charts(self, charts: Sequence[ShownChart]) -> None:
        self._charts = charts
        self.keys = tuple(shown.chart.key for shown in charts)
        self.setVisible(len(charts) > self._usual)
        if len(charts) <= self._usual:
            return
        titles = [shown.chart.title for shown in charts]
        if len(set(titles)) < len(titles):
            titles = _told_apart(charts)
        if titles != [self.chooser.itemText(at) for at in range(self.chooser.count())]:
            self.chooser.clear()
            self.chooser.addItems(titles)
            with QSignalBlocker(self.tabs):
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for shown in charts:
                    self.tabs.addTab(shown.chart.tab)
            self._offer_tabs()
        self.choose(self._choices.get(self.keys, self._usual))

    def _offer_tabs(self) -> None:
        """Tabs if they fit and tell the charts apart, and the titles fit below; or else a list."""
        charts, metrics = [shown.chart for shown in self._charts], self.fontMetrics()
        room = self.width() - _BESIDE_TABS
        if any(chart.can_be_normalised for chart in charts):
            room -= self.normalise.sizeHint().width()
        titles = map(self.chooser.itemText, range(self.chooser.count()))
        self.tabs.setVisible(
            self.tabs.sizeHint().width() <= room
            and len({chart.tab for chart in charts}) == len(charts)
            and all(wrapped(title, metrics, self.width()).count("\n") < 2 for title in titles)
        )
        self.chooser.setVisible(self.tabs.isHidden())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._offer_tabs()
        self._show_reading("")

    def choose(self, index: int) -> None:
        self._choices[self.keys] = index
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(index)
        self.chooser.setCurrentIndex(index)
        shown = self._charts[index]
        self.normalise.setVisible(shown.chart.can_be_normalised)
        is_normalised = self.normalise.isChecked() and shown.chart.can_be_normalised
        chart = shown.chart.normalised() if is_normalised else shown.chart
        self.view.show_chart(chart, shown.is_stale, shown.source)
        self._show_reading("")
        self.chart_shown.emit(shown.chart)

    def _show_reading(self, text: str) -> None:
        """The list of charts shows the title itself; the tabs have only short names."""
        self.caption.setText(
            text or (self.chooser.currentText() if self.chooser.isHidden() else "")
        )


class ChartsPanel(QSplitter):
    guide_moved = Signal(object, float)
    picture_wanted = Signal(object, str)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.panes = [ChartPane(0), ChartPane(1)]
        self._painted: list[Chart | None] = [None] * len(self.panes)
        self._nothing = paragraph()
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._nothing.setMargin(20)
        for pane in self.panes:
            self.addWidget(pane)
            pane.view.guide_moved.connect(self.guide_moved)
            pane.picture_wanted.connect(self.picture_wanted)
        self.addWidget(self._nothing)
        self.setSizes([1000, 1000, 1000])

    def sizeHint(self) -> QSize:
        return QSize(410, 600)

    def awaits(self, result: Result) -> bool:
        """Whether a chart on show is still being worked out for it."""
        shown = (pane.view.chart for pane in self.panes)
        is_stale = any(result.is_chart_stale(chart.key) for chart in shown if chart is not None)
        return result.task is not None and is_stale and bool(charts_of([result]))

    def hold_paint(self, is_held: bool) -> None:
        """Painting dimmed curves would delay the new ones, and flicker."""
        for pane in self.panes:
            pane.view.viewport().setUpdatesEnabled(not is_held)

    def paint_now(self) -> bool:
        """Ahead of the other panels, which Qt would paint in the same pass. Says if it did."""
        self.hold_paint(False)
        charts = [pane.view.chart for pane in self.panes]
        if is_new := any(map(operator.is_not, charts, self._painted)):
            self._painted = charts
            for pane in self.panes:
                pane.view.settle()
            self.repaint()
        return is_new

    def prepare(self, results: Sequence[Result], pinned_curves: Sequence[PinnedCurve]) -> bool:
        """Give the next pane its new kind of charts; False once none is left to build."""
        charts = charts_of(results, pinned_curves)
        keys = tuple(shown.chart.key for shown in charts)
        pane = next((pane for pane in self.panes if pane.keys != keys), None)
        if pane is not None:
            pane.show_charts(charts)
        return pane is not None

    def show_results(self, results: Sequence[Result], pinned_curves: Sequence[PinnedCurve]) -> None:
        charts = charts_of(results, pinned_curves)
        for pane in self.panes:
            pane.show_charts(charts)
        text = _("Charts appear here once the inputs are complete.")
        if any(result.task is not None for result in results):
            text = _("Calculating…")
        elif any(each.is_stale and each.wanted.pace is Pace.ON_REQUEST for each in results):
            text = _("Press Run to simulate.")
        self._nothing.setText(text)
        self._nothing.setVisible(not charts)
