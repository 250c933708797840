"""What every editor has in common: it shows one place of the study and follows its changes."""

from collections.abc import Collection, Hashable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGroupBox, QLayout, QScrollArea, QVBoxLayout, QWidget

from workbench.analyses.core.section import Offer
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.common.places import value_at, with_value
from workbench.study.editing.plans import governing_place

from ..files.document import Document
from ..forms.fold import Fold
from ..forms.form import Form
from ..results.findings import Findings
from ..tasks.runner import Result, Runner
from ..widgets.controls import stack
from .run_bar import RunBar


class Editor(QScrollArea):
    """Subclasses fill `body` in `build`, which runs again whenever `shape` changes."""

    page_wanted = Signal(object)
    said = Signal(str)
    command_wanted = Signal(str)
    import_wanted = Signal(object)
    rates_wanted = Signal(object, object, object)
    picture_wanted = Signal(object, str)
    # The dock shows the item's own charts beside an editor that draws the page's itself.
    draws_charts = False
    # It needs no charts, key results or problems beside it, and takes their room.
    is_wide = False

    def __init__(self, document: Document, runner: Runner, place: Place) -> None:
        super().__init__()
        self.document, self.runner, self.place = document, runner, place
        self.forms: list[Form] = []
        self.findings: list[Findings] = []
        self.run_bar: RunBar | None = None
        self.body = QVBoxLayout()
        self._folds: dict[str, Fold] = {}
        self._were_open: dict[str, bool] = {}
        self._shape: Hashable = self
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)

    @property
    def item(self) -> Any:
        """The unit, array or other item of the study that the page belongs to."""
        return value_at(self.document.study, self.place[:2])

    @property
    def results(self) -> list[Result]:
        return [result for result in self.runner.results if result.wanted.page == self.place]

    @property
    def borrowed(self) -> list[Result]:
        """Other pages' results that answer this one's inputs. They lead in the panels."""
        return []

    def also_wanted(self) -> Collection[str]:
        """The keys of other pages' jobs that this one shows."""
        return ()

    def holds(self, place: Place) -> bool:
        return any(field.place == place for form in self.forms for field in form.fields.values())

    def shape(self) -> Hashable:
        """Whatever decides which widgets there are."""
        return None

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        """Show the current study."""
        if self.shape() != self._shape:
            self._shape = self.shape()
            # The old widgets may be in the middle of the very click that changed the shape.
            if (old := self.takeWidget()) is not None:
                old.setParent(self)
                old.deleteLater()
            content = QWidget()
            self._were_open |= {key: fold.is_open for key, fold in self._folds.items()}
            self.forms, self.findings, self.body = [], [], QVBoxLayout(content)
            self._folds = {}
            self.body.setContentsMargins(6, 6, 6, 4)
            self.build()
            self.setWidget(content)
        for form in self.forms:
            form.refresh()

    def show_results(self) -> None:
        """Show what the analyses have to say about the inputs."""
        notices = {
            governing_place(self.document.study, notice.place): notice
            for result in self.runner.results
            for notice in result.notices
            if notice.severity is not Severity.NOTE
        }
        for form in self.forms:
            form.show_notices(notices)
        for findings in self.findings:
            findings.show_results(self.results)
        if self.run_bar is not None:
            self.run_bar.show_results(self.results)

    def reveal(self, place: Place) -> None:
        """Put the cursor on the input at `place`, or on the first one within it."""
        for form in self.forms:
            for field in form.fields.values():
                if (
                    field.place[: len(place)] == place
                    and field.isEnabled()
                    and not field.isHidden()
                ):
                    for fold in self.findChildren(Fold):
                        fold.set_open(fold.is_open or fold.isAncestorOf(field))
                    self.ensureWidgetVisible(field)
                    field.setFocus(Qt.FocusReason.TabFocusReason)
                    return

    def offer_remedy(self, place: Place) -> None:
        """After a message has led to `place`, open whatever mends the fault there."""

    def form(self, place: Place, *names: str, across: int = 1) -> Form:
        self.forms.append(Form(self.document, place, *names, across=across))
        return self.forms[-1]

    def group(self, title: str, *items: QWidget | QLayout) -> QGroupBox:
        box = QGroupBox(title.replace("&", "&&"))
        stack(QVBoxLayout(box), *items)
        self.body.addWidget(box)
        return box

    def add_fold(
        self, title: str, *items: QWidget | QLayout, is_open: bool = False, key: str = ""
    ) -> None:
        """A fold stays as the user left it when the page is built again."""
        key = key or title
        self._folds[key] = Fold(title, *items, is_open=self._were_open.get(key, is_open))
        self.body.addWidget(self._folds[key])

    def add_run_bar(self, switch: Place) -> None:
        """The Run button of the page's ON_REQUEST jobs, beside the tick at `switch`."""
        tick = self.form(switch[:-1], str(switch[-1]))
        self.run_bar = RunBar(self.document, self.runner, self.place, switch, tick)
        self.body.addWidget(self.run_bar)

    def add_findings(self, *hidden_tables: str) -> None:
        """End the page with its sections' statements, offers and tables."""
        self.findings.append(Findings(hidden_tables))
        self.findings[-1].offer_taken.connect(self.take)
        self.body.addWidget(self.findings[-1])
        self.body.addStretch()

    def take(self, offer: Offer) -> None:
        study = self.document.study
        for place, value in offer.changes:
            study = with_value(study, governing_place(study, place), value)
        self.document.edit(offer.label, study, self.place)
        self.said.emit(_("Done: {change}").format(change=offer.label))
