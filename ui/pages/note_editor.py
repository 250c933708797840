"""The design note: its settings, beside a preview of its pages."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QSplitter, QVBoxLayout, QWidget

from workbench.common.errors import Place
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.schema.note import Contents, OwnTexts, Pages

from ..forms.fold import Fold
from ..widgets.controls import button, row, stack
from .editor import Editor
from .note_preview import NotePreview

_SETTINGS_WIDTH = 380
_FOLD_MARGINS = 24


class NoteEditor(Editor):
    is_wide = True

    def build(self) -> None:
        self.write_docx = button(
            _("Write for Word…"), lambda: self.command_wanted.emit("docx"), "note-file"
        )
        self.write_pdf = button(
            _("Write as PDF…"), lambda: self.command_wanted.emit("pdf"), "note-file"
        )
        # Only the settings scroll, so the buttons and the pages stay in sight.
        self.settings = QScrollArea(widgetResizable=True)
        self.settings.setFrameShape(QFrame.Shape.NoFrame)
        self.settings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.settings.setWidget(self._settings())
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        stack(column, row(self.write_docx, self.write_pdf), self.settings)
        self.preview = NotePreview(self.document, self.runner)
        self.preview.input_wanted.connect(self.page_wanted)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.preview)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([_SETTINGS_WIDTH, _SETTINGS_WIDTH])
        self.body.addWidget(splitter, 1)

    def _settings(self) -> QWidget:
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(0, 0, 6, 0)
        title = self.form((), "title")
        self.setFocusProxy(title.fields["title"])
        browse = button(_("Choose…"), lambda: self.command_wanted.emit("choose_template"))
        stack(layout, title, self.form(self.place, "language", "number"))
        layout.addLayout(row(self.form(self.place, "template"), browse))
        widest = 0
        for heading, key, record in (
            (_("Chapters and appendices"), "contents", Contents),
            (_("Your own text"), "texts", OwnTexts),
            (_("Title page, contents and frame"), "pages", Pages),
        ):
            form = self.form((*self.place, key), *captions(record))
            self._folds[heading] = Fold(heading, form, is_open=False)
            layout.addWidget(self._folds[heading])
            widest = max(widest, form.minimumSizeHint().width() + _FOLD_MARGINS)
        layout.addStretch()
        bar = self.settings.verticalScrollBar().sizeHint().width()
        self.settings.setMinimumWidth(max(widest, content.minimumSizeHint().width()) + bar)
        return content

    def refresh(self) -> None:
        super().refresh()
        self.preview.refresh()

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        focused = self.focusWidget()
        if focused is not None and self.settings.isAncestorOf(focused):
            # A fold that has just opened is not laid out yet.
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            self.settings.ensureWidgetVisible(focused)
