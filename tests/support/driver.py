"""Works the main window as a user does, and answers its modal questions from a script."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid
from workbench.ui.files.dialogs import Answer


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.next_file, self.save_answer, self.refusals = None, Answer.Discard, []
        self.accepts_imports, self.remedy, self.conflicts = True, None, []
        window.dialogs.ask_about = lambda conflict: self.conflicts.append(conflict) or self.remedy
        window.dialogs.file_to_open = window.dialogs.file_to_write = lambda *_: self.next_file
        window.dialogs.ask_to_save = lambda _name: self.save_answer
        window.dialogs.refuse = self.refusals.append
        window.showNormal()
        window.resize(1366, 730)
        with qtbot.waitActive(window):
            window.activateWindow()

    def close(self):
        self.save_answer = Answer.Discard
        if isValid(self.window):
            self.window.close()
            self.window.deleteLater()

    @property
    def study(self):
        return self.window.document.study

    @property
    def editor(self):
        return self.window.workspace.editor

    def settle(self):
        self.qtbot.waitUntil(lambda: self.window.workspace.is_settled, timeout=180_000)
        preview = self.window.importer.preview
        if self.accepts_imports and preview is not None and preview.proceed.isEnabled():
            preview.proceed.click()
            with self.qtbot.waitActive(self.window):
                self.window.activateWindow()
            self.settle()

    def go_to(self, *place):
        self.window.workspace.go_to(place)
        self.settle()

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            key = QKeySequence(shortcut)[0]
            target = QApplication.focusWidget() or self.window
            self.qtbot.keyClick(target, key.key(), key.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            self.qtbot.keyClicks(QApplication.focusWidget(), letter)

    def form_with(self, place):
        forms = (form for form in self.editor.forms if place[-1] in form.fields)
        return next(form for form in forms if form.fields[place[-1]].place == place)

    def fill(self, place, text):
        """Go to a field or a cell, type into it, and press Enter."""
        self.window.workspace.reveal(place)
        if hasattr(QApplication.focusWidget(), "setCursorPosition"):
            self.press("Ctrl+A", "Del")
        self.type(text)
        self.press("Return")
        self.settle()

    def tick(self, place):
        self.window.workspace.reveal(place)
        self.press("Space")
        self.settle()

    def compare(self):
        """Turn the comparison on. Its columns follow the answer: E×W, E, E×DN."""
        self.window.workspace.key_results.comparison.click()
        self.settle()

    def shown(self, heading, label):
        """The texts of one line of the key results, with plain spaces."""
        model = self.window.workspace.key_results.model()
        rows = [
            [
                (model.index(row, at).data() or "").replace("\xa0", " ")
                for at in range(model.columnCount())
            ]
            for row in range(model.rowCount())
        ]
        start = [row[0] for row in rows].index(heading)
        return next(list(filter(None, row[1:])) for row in rows[start:] if row[0] == label)

    def problems(self):
        listed = self.window.workspace.problems
        return [listed.item(at).data(Qt.ItemDataRole.DisplayRole) for at in range(listed.count())]

    def section(self, key):
        """With every model. While they are hidden, the window's own has the design model alone."""
        result = self.window.runner.result(key)
        if result.done is None or not result.done.is_answer_only:
            return result.whole
        whole = replace(result.done, is_answer_only=False).run()
        showing = self.window.runner.showing
        assert repr(showing.shown(whole).values) == repr(result.section.values)
        return whole
