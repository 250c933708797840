from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

UNIT = ("units", "unit-1")


def column(app, key):
    return [each.key for each in app.editor.parts.columns].index(key)


def cell(app, line, key, role=Qt.ItemDataRole.DisplayRole):
    return app.editor.parts.index(line, column(app, key)).data(role)


def test_a_rate_is_missing_until_a_base_rate_gives_it(app):
    app.press("Ctrl+M")
    for key, text in (("name", "R1"), ("quantity", "2")):
        app.fill((*UNIT, "parts", 0, key), text)
    assert cell(app, 0, "rate") == "missing"
    assert "1 row has no rate" in app.editor.panel.totals.text()
    for key, text in (("base_rate", "0.5"), ("factors", "Kp = 0,4; Ke = 2")):
        app.fill((*UNIT, "parts", 0, key), text)
    assert cell(app, 0, "rate") == "0.4"
    assert cell(app, 0, "rate", Qt.ItemDataRole.FontRole).italic()
    app.fill((*UNIT, "life_factor"), "2")
    assert cell(app, 0, "in_effect") == "0.2"
    assert not app.editor.panel.view.isColumnHidden(column(app, "in_effect"))


def test_a_paste_steps_over_hidden_columns(app):
    app.press("Ctrl+M")
    view = app.editor.panel.view
    view.go_to(0, column(app, "module"))
    QApplication.clipboard().setText("\t0.6\t70")
    view.paste()
    assert app.study.units[0].parts == ()
    app.editor.groups.show_column("load")
    view.paste()
    (part,) = app.study.units[0].parts
    assert (part.load, part.temperature, part.designators) == (0.6, 70, "")
