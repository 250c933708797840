"""Labelled fields in a grid, each with its problem written under it."""

import html
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.study.editing.assumed import assumed_places, confirmed

from ..files.document import Document
from ..widgets import theme
from ..widgets.controls import paragraph, stack, tooltip
from .fields import Field, ParagraphsField, TickField, field_for


def _say(message: QLabel, text: str, field: Field) -> None:
    """The message of an assumed figure ends in a link that confirms it."""
    if text and field.place in assumed_places(field.document.study):
        message.setTextFormat(Qt.TextFormat.RichText)
        flags = Qt.TextInteractionFlag
        message.setTextInteractionFlags(
            flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard
        )
        message.setText(
            f'{html.escape(field.refusal or _("Assumed."))} <a href="#">{_("Confirm")}</a>'
        )
    else:
        message.setTextFormat(Qt.TextFormat.PlainText)
        message.setText(text)


def _confirm(field: Field, _link: str) -> None:
    step = _("Confirm “{field}”").format(field=_(field.caption.label))
    field.document.edit(step, confirmed(field.document.study, [field.place]), field.place)


class Form(QWidget):
    """The named fields of the record at `place`, `across` to a line."""

    def __init__(self, document: Document, place: Place, *names: str, across: int = 1) -> None:
        super().__init__()
        self.fields: dict[str, Field] = {}
        self._labels: dict[str, QLabel] = {}
        self._messages: dict[str, QLabel] = {}
        self._notices: Mapping[Place, Notice] = {}
        self._marks: dict[str, tuple[str, str]] = {}
        self._is_cell = False
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        for index, name in enumerate(names):
            line, column = 2 * (index // across), 2 * (index % across)
            field = self.fields[name] = field_for(document, (*place, name))
            field.refusal_changed.connect(self._mark)
            if isinstance(field, TickField):
                grid.addWidget(field, line, column, 1, 2)
            else:
                label = self._labels[name] = QLabel(_(field.caption.label))
                label.setTextFormat(Qt.TextFormat.PlainText)
                label.setBuddy(field)
                label.setToolTip(field.toolTip())
                if isinstance(field, ParagraphsField):
                    both = QVBoxLayout()
                    stack(both, label, field)
                    grid.addLayout(both, line, column, 1, 2)
                else:
                    grid.addWidget(label, line, column)
                    grid.addWidget(field, line, column + 1)
            self._messages[name] = paragraph()
            grid.addWidget(self._messages[name], line + 1, column, 1, 2)
            self._messages[name].hide()
            self._messages[name].linkActivated.connect(partial(_confirm, field))
            grid.setColumnStretch(column + 1, 1)

    def refresh(self) -> None:
        for field in self.fields.values():
            field.refresh()
            field.show_if_varied()

    def show_only(self, *names: str) -> None:
        for name, field in self.fields.items():
            field.setVisible(name in names)
            if name in self._labels:
                self._labels[name].setVisible(name in names)
        self._mark()

    def enable(self, is_on: bool, *names: str) -> None:
        for name in names:
            self.fields[name].setEnabled(is_on)
            self._labels[name].setEnabled(is_on)

    def relabel(self, name: str, text: str) -> None:
        self._labels[name].setText(text.replace("&", "&&"))

    def head_by(self, name: str) -> None:
        """For a cell of a table: its row has this name, and its column has the label."""
        self._is_cell = True
        for key, label in self._labels.items():
            label.hide()
            self.fields[key].control.setAccessibleName(f"{name}: {label.text()}")

    def show_notices(self, notices: Mapping[Place, Notice]) -> None:
        self._notices = notices
        self._mark()

    def message(self, name: str) -> str:
        return self._marks.get(name, ("", ""))[0]

    def _mark(self) -> None:
        for name, field in self.fields.items():
            notice = self._notices.get(field.place)
            is_asked = False
            if field.refusal:
                notice = Notice(Severity.ERROR, field.refusal)
            elif notice is not None and field.value is None:
                # An input that is still to be given is asked for, not marked as a mistake.
                is_asked = notice.severity is Severity.ERROR
                notice = Notice(Severity.NOTE, notice.text)
            if field.remark and notice is None:
                notice = Notice(Severity.NOTE, field.remark)
            elif field.remark and notice is not None:
                notice = Notice(notice.severity, f"{field.remark} {notice.text}")
            if notice is None or field.isHidden():
                notice = Notice(Severity.NOTE, "")
            if self._marks.get(name, ("", ""))[0] == notice.text == "":
                continue
            colour = theme.severity_colour(notice.severity)
            if self._marks.get(name) == (notice.text, colour.name()):
                continue
            self._marks[name] = (notice.text, colour.name())
            message = self._messages[name]
            # A sentence would make a narrow cell many lines high. The list of problems has it.
            is_brief = self._is_cell and is_asked and not field.remark
            _say(message, _("Needed") if is_brief else notice.text, field)
            message.setToolTip(tooltip(notice.text if is_brief else ""))
            message.setStyleSheet(f"color: {colour.name()}")
            message.setVisible(bool(notice.text))
            palette = QPalette()
            if notice.text:
                palette.setColor(QPalette.ColorRole.Text, colour)
                palette.setColor(QPalette.ColorRole.ButtonText, colour)
            field.control.setPalette(palette)
