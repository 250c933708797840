"""The pages of the design note, made again after each edit while they are on show."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QImage, QShowEvent
from PySide6.QtWidgets import QLabel, QToolButton, QVBoxLayout, QWidget

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.exporting.note_preview import Preview, preview_of
from workbench.study.schema.study import Study

from ..files.document import Document
from ..tasks.runner import Runner, Task
from ..widgets import theme
from ..widgets.controls import button, paragraph, row, stack
from ..widgets.page_view import ACTUAL_SIZE, PageView

_PAUSE_MS = 400  # so that a run of edits is set once


def _page_image(pdf: bytes, index: int, pixels_a_point: float) -> QImage:
    from workbench.exporting.note.pdf.rendering import page_pixels  # slow to import

    data, width, height, stride = page_pixels(pdf, index, pixels_a_point)
    grey = QImage(data, width, height, stride, QImage.Format.Format_Grayscale8)
    return grey.convertToFormat(QImage.Format.Format_RGB32)


def _tool(text: str, name: str, on_click: Callable[[], None]) -> QToolButton:
    tool = QToolButton()
    tool.setText(text)
    tool.setToolTip(name)
    tool.setAccessibleName(name)
    tool.clicked.connect(lambda: on_click())
    return tool


class NotePreview(QWidget):
    input_wanted = Signal(object)

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self.shown: Preview | None = None
        self._setting: tuple[Study, Task] | None = None
        self._drawing: Task | None = None
        # The study whose note failed or was cancelled, and why. It is not tried again unasked.
        self._stopped: tuple[Study, InputError] | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)
        self.view, self.status, self.position, self._zoom = (
            PageView(),
            paragraph(),
            QLabel(),
            QLabel(),
        )
        self.view.setAccessibleName(_("Preview of the note"))
        self.retry = button(_("Try again"), self._retry)
        self.go_to_cause = button(_("Go to the input"), self._go_to_cause)
        self.zoom_out = _tool("−", _("Zoom out"), partial(self.view.zoom_by, -1))
        self.zoom_in = _tool("+", _("Zoom in"), partial(self.view.zoom_by, 1))
        fit = _tool(_("Page width"), _("Page width"), self.view.fit_width)
        message = row(self.status, self.go_to_cause, self.retry)
        message.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        stack(layout, row(self.position, None, self.zoom_out, self._zoom, self.zoom_in, fit))
        layout.addWidget(self.view, 1)
        layout.addLayout(message)
        self.view.moved.connect(self._draw_next)
        runner.activity_changed.connect(self._notice_cancel)

    @property
    def is_current(self) -> bool:
        return self.shown is not None and self.shown.study == self._document.baseline

    def refresh(self) -> None:
        study = self._document.baseline
        if self._setting and self._setting[0] != study:
            self._stop()
        if self._stopped and self._stopped[0] != study:
            self._stopped = None
        if self.isVisible() and not (self.is_current or self._setting or self._stopped):
            self._pause.start()
        self._say()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        self._draw_next()

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()
        if self._drawing is not None:
            self._drawing.cancelled, self._drawing = True, None

    def _stop(self) -> None:
        self._pause.stop()
        if self._setting is not None:
            self._setting[1].cancelled, self._setting = True, None

    def _start(self) -> None:
        if self.is_current:
            return
        if any(result.task for result in self._runner.results):
            self._pause.start()  # the note would calculate the same sections a second time
            return
        study = self._document.baseline
        ready = {} if self._document.scenario else self._runner.fresh_sections()
        work = partial(preview_of, study, ready, self.shown)
        self._setting = (
            study,
            self._runner.run(_("Preview of the note"), work, self._show, self._fail),
        )

    def _show(self, preview: Preview) -> None:
        self.shown, self._setting = preview, None
        self.view.show_pages(preview.sizes)
        self._say()

    def _fail(self, error: Exception) -> None:
        text = _("The preview could not be made. {cause}")
        is_refusal = isinstance(error, InputError)
        cause = str(error) if is_refusal else repr(error)
        self._halt(InputError(text.format(cause=cause), getattr(error, "place", ())))
        if not is_refusal:
            raise error

    def _notice_cancel(self) -> None:
        if self._setting is not None and self._setting[1].cancelled:
            self._halt(InputError(_("The preview was cancelled.")))

    def _halt(self, reason: InputError) -> None:
        self._stop()
        self._stopped = self._document.baseline, reason
        self._say()

    def _retry(self) -> None:
        self._stopped = None
        self.refresh()
        self._draw_next()

    def _go_to_cause(self) -> None:
        if self._stopped is not None:
            self.input_wanted.emit(self._stopped[1].place)

    def _say(self) -> None:
        is_current, reason = self.is_current, self._stopped and self._stopped[1]
        sentences = [str(reason)] if reason else []
        if not is_current and self.shown:
            sentences.append(_("These pages are out of date."))
        if not is_current and not reason:
            sentences.append(_("Making the preview…"))
        if not sentences:
            sentences.append(_("The preview is up to date."))
            if self._document.baseline.note.template:
                sentences.append(_("It shows the PDF. The template applies only to Word."))
            if self._document.scenario:
                sentences.append(_("It is of the baseline, not of the scenario on show."))
        self.status.setText(" ".join(sentences))
        colour = theme.severity_colour(Severity.ERROR if reason else Severity.WARNING)
        self.status.setStyleSheet("" if is_current and not reason else f"color: {colour.name()}")
        self.retry.setVisible(bool(reason and not reason.place))
        self.go_to_cause.setVisible(bool(reason and reason.place))
        self.view.set_stale(not is_current)

    def _draw_next(self) -> None:
        """One page at a time, so that those scrolled past are never drawn."""
        shown, index, scale = self.shown, self.view.wanted, self.view.pixels_a_point
        self._zoom.setText(f"{self.view.zoom / ACTUAL_SIZE * 100:.0f} %" if shown else "")
        if shown is None:
            return
        text = _("Page {page} of {pages}")
        self.position.setText(text.format(page=self.view.current + 1, pages=len(shown.sizes)))
        if index is None or self._drawing is not None or not self.isVisible():
            return

        def show(image: QImage) -> None:
            self._drawing = None
            if shown is self.shown and scale == self.view.pixels_a_point:
                self.view.show_image(index, image)
            self._draw_next()

        def fail(error: Exception) -> None:
            self._drawing = None
            self._fail(error)

        work = partial(_page_image, shown.pdf, index, scale)
        self._drawing = self._runner.run(_("Preview of the note"), work, show, fail, is_long=False)
