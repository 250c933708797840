"""Shows what an import will do before it is done, and takes the user's corrections."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from workbench.common.i18n import _, ngettext
from workbench.common.notices import Severity
from workbench.exporting.presentation import notice_line
from workbench.importing.tables.questions import ColumnsError, QuestionError
from workbench.importing.tables.table import NO_COLUMN, TableGuesses
from workbench.study.schema.study import Study

from ..forms.combo_box import ComboBox
from ..results.table_view import TableView
from ..tasks.runner import Runner, Task
from ..widgets.controls import finding_label, row, stack
from .choices import Choices
from .kinds import MODES, PARTS, Attempt, Request, attempt, kind_names, targets
from .preview_tables import MOST_ROWS, changes_table, rows_table, source_table

_MOST_LINES = 2000


class Preview(QDialog):
    """After it is accepted, `attempt` holds what was on show."""

    def __init__(self, parent: QWidget, runner: Runner, study: Study, request: Request) -> None:
        super().__init__(parent)
        self.request = request
        self.attempt: Attempt | None = None
        self._runner, self._study = runner, study
        self._task: Task | None = None
        self._asked: dict[str, tuple[str, Mapping[str, str]]] = {}
        self.setWindowTitle(_("Import “{file}”").format(file=request.source.name))
        self.resize(min(1100, parent.width() - 40), min(620, parent.height() - 60))
        self.kind, self.target, self.answer = ComboBox(), ComboBox(), ComboBox()
        self.kind.setPlaceholderText(_("Choose what the table is"))
        self.kind.addItems(list(kind_names().values()))
        self.kind.activated.connect(self._choose_kind)
        self.target.activated.connect(lambda: self._read(target=self.target.currentData()))
        self.take_rates = QCheckBox(_("Take the file's figures where they differ"))
        self.take_rates.clicked.connect(lambda is_on: self._read(take_rates=is_on))
        self.summary = finding_label()
        # Nothing is chosen at first, so that a habitual Enter cannot settle a unit.
        self.answer.setPlaceholderText(_("Choose the answer"))
        self.answer.activated.connect(self._answer_question)
        self.choices = Choices()
        self.choices.answered.connect(self._answer)
        self._arrange()
        self.installEventFilter(runner.paint_priority)
        runner.paint_priority.pause_workers_for_step()
        self._read()

    def _arrange(self) -> None:
        self.rows, self.changes = TableView(fills=True), TableView(fills=True)
        self.remarks, self.skipped = QPlainTextEdit(readOnly=True), QPlainTextEdit(readOnly=True)
        self.source, self.tabs = TableView(fills=True), QTabWidget()
        for page in (self.rows, self.changes, self.remarks, self.skipped):
            self.tabs.addTab(page, "")
        self.tabs.addTab(self.source, _("As in the file"))
        buttons = QDialogButtonBox()
        self.proceed = buttons.addButton(_("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.proceed.setDefault(True)
        buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        top = row(QLabel(_("Read as")), self.kind, QLabel(_("into")), self.target, self.take_rates)
        top.setStretchFactor(self.kind, 1)
        top.setStretchFactor(self.target, 2)
        middle = QHBoxLayout()
        stack(middle, self.choices, self.tabs)
        layout = QVBoxLayout(self)
        stack(layout, top, self.summary, self.answer, middle, buttons)
        layout.setStretchFactor(middle, 1)
        self.answer.hide()
        self.take_rates.hide()

    def _choose_kind(self, index: int) -> None:
        # The sheet was chosen before the kind if no heading told it.
        is_open = self.attempt is not None and self.attempt.is_kind_open
        if not is_open:
            self._asked = {}
        answers = self.request.answers if is_open else {}
        self._read(collection=list(kind_names())[index], answers=answers, target=None)

    def _answer(self, key: str, value: str) -> None:
        answers = dict(self.request.answers)
        if key.endswith("-column") and value != NO_COLUMN:
            # A column that is given to one field is taken from any other.
            for other, letters in self.request.answers.items():
                if other.endswith("-column") and letters == value:
                    del answers[other]
        self._read(answers={**answers, key: value})

    def _answer_question(self, index: int) -> None:
        if self.attempt is not None and isinstance(question := self.attempt.error, QuestionError):
            self._asked[question.key] = (question.text, question.options)
            self._answer(question.key, list(question.options)[index])

    def _read(self, **changes: Any) -> None:
        self.request = replace(self.request, **changes)
        self._stop()
        self.proceed.setEnabled(False)
        self.tabs.setEnabled(False)
        self.summary.setText(_("Reading…"))
        title = _("Reading “{file}”").format(file=self.request.source.name)
        self._task = self._runner.run(
            title, partial(attempt, self._study, self.request), self._show, self._fail
        )

    def _stop(self) -> None:
        if self._task is not None:
            self._task.cancelled = True

    def _fail(self, error: Exception) -> None:
        self.reject()
        raise error

    def done(self, result: int) -> None:
        self._stop()
        super().done(result)

    def _show(self, tried: Attempt) -> None:
        self.attempt = tried
        if tried.is_kind_open:
            self.kind.setCurrentIndex(-1)
            self.kind.setFocus()
        else:
            self.request = replace(self.request, collection=tried.collection)
            self.kind.setCurrentIndex(list(kind_names()).index(tried.collection))
        self._show_targets(tried.collection)
        self.target.setEnabled(not tried.is_kind_open)
        guesses = TableGuesses(tried.guesses) if tried.is_kind_open else tried.guesses
        self.choices.show_guesses(guesses, self._asked)
        self.answer.clear()
        self.answer.setVisible(isinstance(tried.error, QuestionError))
        if isinstance(tried.error, QuestionError):
            self.answer.addItems(list(tried.error.options.values()))
            self.answer.setCurrentIndex(-1)
            self.answer.setFocus()
        self.summary.setText(_summary(tried))
        self._show_tabs(tried)
        self.proceed.setEnabled(tried.found is not None)
        if tried.found is not None:
            self.proceed.setFocus(Qt.FocusReason.OtherFocusReason)

    def _show_targets(self, collection: str) -> None:
        self.target.clear()
        merged = _("the study's table, matched by unit and mode")
        self.target.addItem(merged if collection == MODES else _("a new item of the study"))
        text = (
            _("“{name}”, as a revision")
            if collection == PARTS
            else _("“{name}”, in place of its rows")
        )
        for item in targets(self._study, collection):
            self.target.addItem(text.format(name=item.name), item.id)
        self.target.setCurrentIndex(max(0, self.target.findData(self.request.target)))
        self.take_rates.setVisible(collection == PARTS and self.request.target is not None)

    def _show_tabs(self, tried: Attempt) -> None:
        notices, skipped = (tried.found.notices, tried.found.skipped) if tried.found else ((), ())
        inner = {unit.id: unit for unit in tried.found.inner} if tried.found else {}
        units = {unit.id: unit for unit in self._study.units} | inner
        study = replace(self._study, units=tuple(units.values())) if inner else self._study
        self.rows.show_table(rows_table(study, tried.rows, tried.owners), is_stale=False)
        self.changes.show_table(changes_table(study, tried.changes), is_stale=False)
        self.remarks.setPlainText("\n".join(map(notice_line, notices[:_MOST_LINES])))
        self.skipped.setPlainText("\n".join(map(str, skipped[:_MOST_LINES])))
        is_cut = len(tried.rows) > MOST_ROWS
        titles = (
            (
                _("First rows ({count})") if is_cut else _("Rows ({count})"),
                min(len(tried.rows), MOST_ROWS),
            ),
            (_("Changes ({count})"), len(tried.changes)),
            (_("Remarks ({count})"), len(notices)),
            (_("Left out ({count})"), len(skipped)),
        )
        for at, (title, count) in enumerate(titles):
            self.tabs.setTabText(at, title.format(count=count))
        self.tabs.setTabVisible(1, not self.take_rates.isHidden())
        self.source.show_table(
            source_table(tried.guesses.table, not tried.is_kind_open), is_stale=False
        )
        self.tabs.setEnabled(tried.found is not None or tried.guesses.table is not None)
        was_read = self.tabs.isTabEnabled(0)
        for at in range(len(titles)):
            self.tabs.setTabEnabled(at, tried.found is not None)
        if tried.found is None:
            self.tabs.setCurrentWidget(self.source)
        elif not was_read and tried.guesses.is_understood:
            self.tabs.setCurrentWidget(self.rows)
        if tried.changes:
            self.tabs.setCurrentWidget(self.changes)


def _summary(tried: Attempt) -> str:
    if tried.is_kind_open:
        if tried.guesses.table is None:
            return _("No heading was understood. Choose the sheet, and then what the table is.")
        return _("No heading was understood. Choose what the table is, and assign its columns.")
    if isinstance(tried.error, ColumnsError):
        return f"{tried.error} {_('Assign the columns in the lists on the left.')}"
    if tried.found is None:
        return str(tried.error)
    count = tried.found.count
    lines = [
        ngettext("{count} row is ready.", "{count} rows are ready.", count).format(count=count)
    ]
    doubts = [notice.text for notice in tried.found.notices if notice.severity is not Severity.NOTE]
    if doubts:
        text = _("Doubts to look at under Remarks: {count}. The first: {doubt}")
        lines.append(text.format(count=len(doubts), doubt=doubts[0]))
    return " ".join(lines)
