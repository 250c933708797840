"""Puts one of the importer's questions to the user."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QLabel,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from workbench.exchange.reading import QuestionError
from workbench.i18n import _

_WIDTH_IN_LETTERS = 70


class QuestionDialog(QDialog):
    """Nothing is chosen at first, so that a habitual Enter cannot settle a unit."""

    def __init__(self, parent: QWidget | None, question: QuestionError) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("A question about the file"))
        self.setMinimumWidth(_WIDTH_IN_LETTERS * self.fontMetrics().averageCharWidth())
        self._values = list(question.options)

        text = QLabel(question.text)
        text.setTextFormat(Qt.TextFormat.PlainText)
        text.setWordWrap(True)

        self._choices = QButtonGroup(self)
        options = QWidget()
        column = QVBoxLayout(options)
        for index, label in enumerate(question.options.values()):
            button = QRadioButton(label.replace("&", "&&"))
            self._choices.addButton(button, index)
            column.addWidget(button)
        column.addStretch()
        # A workbook may have more sheets than the screen has room for.
        scroll = QScrollArea()
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidgetResizable(True)
        scroll.setWidget(options)

        buttons = QDialogButtonBox()
        self._proceed = buttons.addButton(_("Continue"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._proceed.setEnabled(False)
        self._proceed.setDefault(True)
        cancel = buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        cancel.setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._choices.idToggled.connect(self._allow_to_proceed)

        layout = QVBoxLayout(self)
        layout.addWidget(text)
        layout.addWidget(scroll, 1)
        layout.addWidget(buttons)

    @property
    def answer(self) -> str | None:
        chosen = self._choices.checkedId()
        return self._values[chosen] if chosen >= 0 else None

    def _allow_to_proceed(self) -> None:
        self._proceed.setEnabled(self.answer is not None)


def ask(parent: QWidget | None, question: QuestionError) -> str | None:
    """The value of the chosen option, or None if the user gives up the import."""
    dialog = QuestionDialog(parent, question)
    try:
        return dialog.answer if dialog.exec() == QDialog.DialogCode.Accepted else None
    finally:
        dialog.deleteLater()
