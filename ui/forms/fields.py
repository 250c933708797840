"""One widget for one field of the study, chosen by the field's annotation."""

from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Choice, Link, Number, Paragraphs
from workbench.common.i18n import _
from workbench.common.numerals import format_exact
from workbench.common.places import caption_at, exists, value_at
from workbench.study.editing.typed_times import read_number

from ..files.document import Document
from ..widgets import theme
from ..widgets.controls import tooltip
from .combo_box import ComboBox

_TYPING_PAUSE_MS = 1500


class Field(QWidget):
    """`refusal` says why what is typed here has not gone into the study.

    `remark` says what was made of it, where that is not plain.
    """

    refusal_changed = Signal()

    def __init__(self, document: Document, place: Place, control: QWidget) -> None:
        super().__init__()
        self.document, self.place, self.control = document, place, control
        self.caption = caption_at(document.study, place)
        self.refusal = self.remark = ""
        self._varied = ("", "")
        self.box = QHBoxLayout(self)
        self.box.setContentsMargins(0, 0, 0, 0)
        self.box.addWidget(control)
        self.setFocusProxy(control)
        self.setToolTip(tooltip(_(self.caption.hint)))
        control.setAccessibleName(_(self.caption.label))

    @property
    def value(self) -> Any:
        return value_at(self.document.study, self.place)

    def commit(self, value: Any) -> None:
        # Focus may leave a field just after its item was deleted.
        if exists(self.document.study, self.place):
            self.document.set(self.place, value)

    def refresh(self) -> None:
        raise NotImplementedError

    def show_if_varied(self) -> None:
        """Tint a value that the scenario on show has changed."""
        original = self.document.baseline_text(self.place) or ""
        paper = theme.varied_paper().name() if original else ""
        if (original, paper) != self._varied:
            self._varied = original, paper
            style = f"QLineEdit, QComboBox, QCheckBox {{ background: {paper} }}"
            self.control.setStyleSheet(style if paper else "")
            self.control.setToolTip(tooltip(original))


def _is_undo_or_redo(event: QEvent) -> bool:
    """With nothing typed, these belong to the study and not to a box."""
    keys = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and any(map(event.matches, keys))
    )


class _LineEdit(QLineEdit):
    def event(self, event: QEvent) -> bool:
        if _is_undo_or_redo(event) and not self.isModified():
            return False
        return super().event(event)


class _TextEdit(QPlainTextEdit):
    left = Signal()

    def event(self, event: QEvent) -> bool:
        if _is_undo_or_redo(event) and not self.document().isModified():
            return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.left.emit()


class ParagraphsField(Field):
    """Enter starts a line, so the text goes into the study at a pause or when the focus leaves."""

    def __init__(self, document: Document, place: Place) -> None:
        self.edit = _TextEdit(tabChangesFocus=True)
        super().__init__(document, place, self.edit)
        self._shown: Any = self
        self.edit.setPlaceholderText(_(self.caption.hint))
        self.edit.setFixedHeight(self.fontMetrics().lineSpacing() * 5 + 12)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._finish)
        self.edit.textChanged.connect(self._pause.start)
        self.edit.left.connect(self._finish)

    def refresh(self) -> None:
        if self.value != self._shown:
            self._shown = self.value
            self.edit.setPlainText(self.value)
            self.edit.document().setModified(False)

    def _finish(self) -> None:
        if self.edit.document().isModified():
            self.edit.document().setModified(False)
            # Unlike toPlainText, this keeps the no-break spaces.
            lines = self.edit.document().toRawText().splitlines()
            self._shown = "\n".join(lines).strip()
            self.commit(self._shown)


class TextField(Field):
    def __init__(self, document: Document, place: Place) -> None:
        self.edit = _LineEdit()
        super().__init__(document, place, self.edit)
        self._shown: Any = self
        self._reading = ""
        self.edit.editingFinished.connect(self._finish)

    def refresh(self) -> None:
        # Edits elsewhere must not wipe what is being typed, or was refused, here.
        if self.value != self._shown:
            self._shown = self.value
            self.edit.setText(self.as_text(self.value))
            self.edit.setCursorPosition(0)
            self._refuse("")

    def as_text(self, value: Any) -> str:
        return str(value)

    def from_text(self, text: str) -> Any:
        return text.strip()

    def _finish(self) -> None:
        if not exists(self.document.study, self.place):
            return
        self.edit.setModified(False)
        self._reading = ""
        try:
            unchanged = self.edit.text() == self.as_text(self.value)
            value = self.value if unchanged else self.from_text(self.edit.text())
        except InputError as error:
            kept = self.as_text(self.value)
            still = _("The results still use {value}.").format(value=kept) if kept else ""
            self._refuse(f"{error} {still}")
            return
        self._refuse("", self.remark if unchanged else "")
        self.commit(value)
        if self._reading:
            self._shown = value
            self.edit.setText(self.as_text(value))
            self._refuse("", self._reading)

    def _refuse(self, reason: str, remark: str = "") -> None:
        if (reason, remark) != (self.refusal, self.remark):
            self.refusal, self.remark = reason, remark
            self.refusal_changed.emit()


class NumberField(TextField):
    def __init__(self, document: Document, place: Place, number: Number) -> None:
        super().__init__(document, place)
        self.number = number
        self.edit.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 11)
        self.edit.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.box.addWidget(QLabel(number.unit), 1)
        if number.clock:
            units = _("In {clock}. You may type a unit: min, h, days, months or years.")
            units = units.format(clock=_(number.clock.in_full))
            self.setToolTip(tooltip(f"{_(number.hint)} {units}".strip()))

    def make_narrow(self) -> None:
        """For a small count, which needs no unit."""
        for label in self.findChildren(QLabel):
            label.hide()
        self.edit.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 5)

    def as_text(self, value: Any) -> str:
        return format_exact(value, self.number.measure)

    def from_text(self, text: str) -> Any:
        value, self._reading = read_number(self.document.study, self.place, self.number, text)
        return value


class TickField(Field):
    def __init__(self, document: Document, place: Place) -> None:
        self.tick = QCheckBox()
        super().__init__(document, place, self.tick)
        self.tick.setText(_(self.caption.label))
        self.tick.clicked.connect(self.commit)

    def refresh(self) -> None:
        self.tick.setChecked(self.value)


class ChoiceField(Field):
    def __init__(self, document: Document, place: Place) -> None:
        self.combo = ComboBox()
        super().__init__(document, place, self.combo)
        self._options: dict[Any, str] = {}
        self.renamed: dict[str | None, str] = {}  # choices that the page can put more exactly
        self.combo.activated.connect(lambda index: self.commit(list(self._options)[index]))

    def refresh(self) -> None:
        options = self._current_options()
        if list(options.items()) != list(self._options.items()):
            self._options = options
            self.combo.clear()
            self.combo.addItems(list(options.values()))
        self.combo.setCurrentIndex(list(options).index(self.value))

    def _current_options(self) -> dict[Any, str]:
        if isinstance(self.caption, Choice):
            return {value: _(label) for value, label in self.caption.options.items()} | self.renamed
        assert isinstance(self.caption, Link)
        options: dict[Any, str] = {None: _("none")}
        for target in self.caption.target.split():
            options |= {item.id: item.name for item in getattr(self.document.study, target)}
        options.setdefault(self.value, _("(deleted)"))
        return options | self.renamed


def field_for(document: Document, place: Place) -> Field:
    caption = caption_at(document.study, place)
    if isinstance(caption, Number):
        return NumberField(document, place, caption)
    if isinstance(caption, Choice | Link):
        return ChoiceField(document, place)
    if isinstance(caption, Paragraphs):
        return ParagraphsField(document, place)
    if isinstance(value_at(document.study, place), bool):
        return TickField(document, place)
    return TextField(document, place)
