"""The study's errors, warnings and assumptions. Choosing one goes to its place."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.requirement_words import shortfall_text
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.exporting.presentation import value_text
from workbench.parts.part import Model

from ..tasks.runner import Result
from ..widgets import theme

# A list with no rates yet has a problem on every row, and the table marks them all anyway.
_MOST_SHOWN = 100


def _missed(result: Result, model: Model) -> Iterator[Notice]:
    """An urgent finding, and the requirements that an item misses under the design model."""
    page = result.wanted.page
    place, is_judged = (*page[:2], "requirements"), analysis_of(result.wanted.origin.kind).is_judged
    if result.section is not None and not result.is_stale and (len(page) == 2 or is_judged):
        if result.section.is_urgent and (headline := result.section.headline):
            yield Notice(Severity.WARNING, headline, page)
        for value in result.section.values:
            if value.is_missed and value.model in (None, model):
                yield Notice(Severity.WARNING, shortfall_text(value, value_text(value)), place)


class Problems(QListWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.notices: list[Notice] = []
        self._shown: object = None
        self._are_assumptions_shown = False
        self._sources: dict[Notice, str] = {}
        self.setWordWrap(True)
        self.setAlternatingRowColors(True)  # with spacing instead, Qt cuts the last line short
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._go)

    def sizeHint(self) -> QSize:
        return QSize(440, 190)

    def show_results(self, results: Sequence[Result], model: Model) -> None:
        # One fault is met by every analysis that rests on it, and is listed under the first.
        sources: dict[Notice, str] = {}
        for result in results:
            for notice in (*result.notices, *_missed(result, model)):
                sources.setdefault(notice, result.wanted.title)
        if (shown := (list(sources.items()), theme.is_dark())) == self._shown:
            return
        self._shown, self._sources = shown, sources
        self.notices = sorted(sources, key=lambda notice: list(Severity).index(notice.severity))
        self._fill()

    def _fill(self) -> None:
        """The assumptions are folded under one line."""
        self.clear()
        self._rows: dict[int, Notice] = {}
        assumed = [each for each in self.notices if each.severity is Severity.NOTE]
        self._list(self.notices[: len(self.notices) - len(assumed)])
        if not self.count():
            self._remark(_("No problems found."))
        self.switch: QListWidgetItem | None = None
        if assumed:
            sign = "▾" if self._are_assumptions_shown else "▸"
            text = _("Assumptions: {count}").format(count=len(assumed))
            self.switch = QListWidgetItem(f"{sign} {text}", self)
            self._list(assumed if self._are_assumptions_shown else [])

    def _list(self, notices: Sequence[Notice]) -> None:
        for notice in notices[:_MOST_SHOWN]:
            source, self._rows[self.count()] = self._sources[notice], notice
            text = notice.text if source in notice.text else f"{source}. {notice.text}"
            QListWidgetItem(theme.severity_icon(notice.severity), text, self)
        if len(notices) > _MOST_SHOWN:
            self._remark(_("Not listed: {count} more.").format(count=len(notices) - _MOST_SHOWN))

    def _remark(self, text: str) -> None:
        QListWidgetItem(text, self).setFlags(Qt.ItemFlag.ItemIsEnabled)

    def show_assumptions(self, are_shown: bool) -> None:
        self._are_assumptions_shown = are_shown
        self._fill()
        if self.switch is not None:
            self.setCurrentItem(self.switch)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            self._go(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _go(self, item: QListWidgetItem) -> None:
        if item is self.switch:
            self.show_assumptions(not self._are_assumptions_shown)
        elif notice := self._rows.get(self.row(item)):
            self.chosen.emit(notice.place)
