"""What every editor has in common: it shows one place of the study and follows its changes."""

from collections.abc import Hashable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QGroupBox, QLayout, QScrollArea, QVBoxLayout, QWidget

from workbench.errors import Place
from workbench.notices import Severity

from ..document import Document
from ..runner import Runner
from ..widgets import stack
from .form import Form


class Editor(QScrollArea):
    """Subclasses fill `body` in `build`, which runs again whenever `shape` changes."""

    page_wanted = Signal(object)
    said = Signal(str)

    def __init__(self, document: Document, runner: Runner, place: Place) -> None:
        super().__init__()
        self.document, self.runner, self.place = document, runner, place
        self.forms: list[Form] = []
        self.body = QVBoxLayout()
        self._shape: Hashable = self
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)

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
            self.forms, self.body = [], QVBoxLayout(content)
            self.body.setContentsMargins(6, 6, 6, 4)
            self.build()
            self.setWidget(content)
        for form in self.forms:
            form.refresh()

    def show_results(self) -> None:
        """Show what the analyses have to say about the inputs."""
        notices = {
            notice.place: notice
            for result in self.runner.results
            if result.section is not None
            for notice in result.section.notices
            if notice.severity is not Severity.NOTE
        }
        for form in self.forms:
            form.show_notices(notices)

    def reveal(self, place: Place) -> None:
        """Put the cursor on the input at `place`."""
        for form in self.forms:
            for field in form.fields.values():
                if field.place == place:
                    self.ensureWidgetVisible(field)
                    field.setFocus()

    def form(self, place: Place, *names: str, across: int = 1) -> Form:
        self.forms.append(Form(self.document, place, *names, across=across))
        return self.forms[-1]

    def group(self, title: str, *items: QWidget | QLayout) -> QGroupBox:
        box = QGroupBox(title.replace("&", "&&"))
        stack(QVBoxLayout(box), *items)
        self.body.addWidget(box)
        return box
