"""The few modal questions that the window asks."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMessageBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from workbench.common.i18n import _

from ..widgets.controls import paragraph, stack
from .conflict import Conflict, Remedy

Answer = QMessageBox.StandardButton


class Dialogs:
    def __init__(self, window: QWidget, preferences: QSettings) -> None:
        self._window, self._preferences = window, preferences

    def file_to_open(self, title: str, kinds: str) -> Path | None:
        name, _kind = QFileDialog.getOpenFileName(self._window, title, str(self._folder()), kinds)
        return self._remembered(name)

    def file_to_write(self, title: str, kinds: str, name: str) -> Path | None:
        """The ending of the suggested `name` is added if the user leaves it out."""
        ending = Path(name).suffix
        dialog = QFileDialog(self._window, title, str(self._folder()), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(ending)
        dialog.selectFile(name)
        path = self._remembered(dialog.selectedFiles()[0] if dialog.exec() else "")
        dialog.deleteLater()
        if path is None or path.suffix.lower() == ending:
            return path
        # A name such as "rev. 2" already seems to have an ending, and the dialog adds none.
        path = path.with_name(path.name + ending)
        question = _("“{file}” already exists. Replace it?").format(file=path.name)
        if (
            path.exists()
            and self._box(QMessageBox.Icon.Question, question, Answer.Yes | Answer.No) != Answer.Yes
        ):
            return None
        return path

    def folder_to_write(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, str(self._folder()))
        if not name:
            return None
        self._preferences.setValue("folder", name)
        return Path(name)

    def ask_to_save(self, name: str) -> Answer:
        question = _("Save the changes to “{study}”?").format(study=name)
        return self._box(
            QMessageBox.Icon.Question, question, Answer.Save | Answer.Discard | Answer.Cancel
        )

    def ask_about(self, conflict: Conflict) -> Remedy | None:
        box = self._new_box(QMessageBox.Icon.Warning, conflict.text, Answer.Cancel)
        effects = (f"{label.rstrip('…')}. {effect}" for label, effect in conflict.remedies.values())
        box.setInformativeText("\n\n".join(effects))
        buttons = {
            remedy: box.addButton(label, QMessageBox.ButtonRole.ActionRole)
            for remedy, (label, _effect) in conflict.remedies.items()
        }
        box.setDefaultButton(buttons[Remedy.COPY])
        box.exec()
        box.deleteLater()
        return next((remedy for remedy in buttons if buttons[remedy] is box.clickedButton()), None)

    def refuse(self, cause: str) -> None:
        self._box(QMessageBox.Icon.Warning, cause, Answer.Ok)

    def inform(self, text: str, details: str = "") -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle(_("APAA Workbench"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(dialog.accept)
        lines = [QPlainTextEdit(details, readOnly=True)] if details else []
        dialog.setMinimumWidth(680 if details else 320)
        stack(QVBoxLayout(dialog), paragraph(text), *lines, buttons)
        dialog.exec()
        dialog.deleteLater()

    def _new_box(self, icon: QMessageBox.Icon, text: str, answers: Answer) -> QMessageBox:
        box = QMessageBox(icon, _("APAA Workbench"), text, answers, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        return box

    def _box(self, icon: QMessageBox.Icon, text: str, answers: Answer) -> Answer:
        box = self._new_box(icon, text, answers)
        answer = Answer(box.exec())
        box.deleteLater()
        return answer

    def _folder(self) -> Path:
        return Path(str(self._preferences.value("folder", str(Path.home()))))

    def _remembered(self, name: str) -> Path | None:
        if not name:
            return None
        self._preferences.setValue("folder", str(Path(name).parent))
        return Path(name)
