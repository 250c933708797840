import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QRadioButton
from workbench.ui.import_dialog import QuestionDialog, ask

from workbench.exchange.reading import QuestionError

QUESTION = QuestionError("sheet", "list.xlsx: Which <b>sheet</b>?", {"Tx": "Tx", "Rx": "R&D"})


def test_nothing_is_chosen_and_enter_settles_nothing(qtbot):
    dialog = QuestionDialog(None, QUESTION)
    qtbot.addWidget(dialog)
    with qtbot.waitActive(dialog):
        dialog.show()
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.isVisible()
    assert dialog.answer is None
    assert dialog.findChild(QLabel).text() == QUESTION.text
    assert [button.text() for button in dialog.findChildren(QRadioButton)] == ["Tx", "R&&D"]


@pytest.mark.parametrize(("key", "answer"), [(Qt.Key.Key_Return, "Rx"), (Qt.Key.Key_Escape, None)])
def test_ask_gives_the_chosen_value_unless_cancelled(qtbot, key, answer):
    def choose():
        dialog = QApplication.activeModalWidget()
        dialog.findChildren(QRadioButton)[1].click()
        qtbot.keyClick(dialog, key)

    QTimer.singleShot(0, choose)
    assert ask(None, QUESTION) == answer
