import math

import pytest
from cut_text import cut_texts
from PySide6.QtCore import QMimeData, Qt, QUrl
from workbench.ui.pages.study_pages import SUMMARY
from workbench.ui.rates.calculator import Calculator
from workbench.ui.rates.commands import RateCommands
from workbench.ui.rates.kind_picker import KindPicker
from workbench.ui.rates.prediction import Prediction
from workbench.ui.rates.review import Review
from workbench.ui.rates.working import Working

from workbench.importing.library.library_file import read_library
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.units import Unit

UNIT = ("units", "unit-1")
# The handbook's parts-count rates in GF, in 10⁻⁶/h.
CDR, RM = 0.053, 0.016
CAD = """References,Value,Footprint,Description,Quantity Per PCB
C1 C2 C3,100nF,C_0603_1608,Unpolarized capacitor,3
R1 R2,10k,R_0603_1608,Resistor,2
TP1,GND,TestPoint_Pad_D1.0mm,Test point,1
"""
PARTS = (
    Part("10k", 2, designators="R1 R2", package="R_0603_1608"),
    Part("Own", 1, rate=1e-6),
    Part("Whatsit", 3),
)


def opened(app, kind):
    app.settle()
    return next(each for each in app.window.findChildren(kind) if each.isVisible())


def module(app, parts, **conditions):
    app.press("Ctrl+M")
    app.window.document.set(
        UNIT, Unit("unit-1", "Board", parts, conditions=Conditions(**conditions)), "Fill"
    )
    app.settle()
    app.editor.panel.view.go_to(0, 0)


def predicted(app):
    app.editor.predict.click()
    return opened(app, Prediction)


def mean_life(app):
    app.settle()
    return next(
        each.number for each in app.section("unit:unit-1").values if "mean_life" in each.key
    )


def choose(app, review, line, words):
    review.table.selectRow(line)
    review.change_kind.click()
    picker = opened(app, KindPicker)
    picker.query.setText(words)
    picker.proceed.click()


def rate_cell(app, role=Qt.ItemDataRole.DisplayRole):
    return app.editor.parts.index(0, 2).data(role)


def test_a_dropped_list_gives_its_mtbf_in_three_actions(app, tmp_path):
    (path := tmp_path / "board.csv").write_text(CAD, encoding="utf-8")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(path)])
    app.window.importer.take(dropped)
    app.settle()
    before = app.study
    assert app.editor.predict.isVisible()
    review = predicted(app)
    assert not list(cut_texts(review))
    commercial = review.summary.text()
    review.quality.setCurrentIndex(review.quality.findData("military"))
    assert review.summary.text() != commercial
    assert review.table.sheet.entries[-2].kind == "not_counted"
    review.proceed.click()
    assert mean_life(app) == pytest.approx(1e6 / (3 * CDR + 2 * RM), rel=1e-9)
    assert not app.editor.predict.isVisible()
    assert app.form_with((*UNIT, "conditions", "ambient")).isVisible()
    app.window.document.history.undo()
    assert app.study == before


def test_the_missing_message_leads_to_the_review_and_a_correction_is_remembered(app, tmp_path):
    module(app, PARTS)
    problems = app.window.workspace.problems
    problems.itemClicked.emit(problems.item(0))
    review = opened(app, Prediction)
    assert "unknown: 1 row" in review.summary.text()
    choose(app, review, 0, "fuse")
    assert "MTBF is" in review.summary.text() and "unknown" not in review.summary.text()
    review.joints.click()
    review.remembering.click()
    app.next_file = tmp_path / "library.xlsx"
    review.proceed.click()
    app.settle()
    _resistor, own, fuse, joints = app.study.units[0].parts
    assert (own, fuse.kind, fuse.certainty, joints.quantity) == (PARTS[1], "fuse", None, 4)
    assert read_library(app.next_file).kinds == (Part("Whatsit", kind="fuse"),)
    app.window.document.history.undo()
    predicted(app).proceed.click()
    assert [part.kind for part in app.study.units[0].parts] == ["resistor_RM", "", "fuse"]


def test_a_typed_rate_wins_until_it_is_cleared(app):
    module(app, (Part("R", 1),), works_in="GF", parts_quality="military")
    app.window.workspace.reveal((*UNIT, "parts", 0, "kind"))
    app.editor.parts.setData(app.editor.panel.view.currentIndex(), "resistor_rm")
    app.editor.panel.view.go_to(0, 2)
    assert float(rate_cell(app)) == RM and rate_cell(app, Qt.ItemDataRole.FontRole).italic()
    assert "λg" in app.editor.working.text()
    app.fill((*UNIT, "parts", 0, "rate"), "2")
    assert mean_life(app) == pytest.approx(5e5)
    app.editor.panel.view.go_to(0, 2)
    app.press("Del")
    assert mean_life(app) == pytest.approx(1e6 / RM)


def test_an_input_is_overridden_in_the_working(app):
    module(app, (Part("DA1", 1, kind="linear_100"),), works_in="GF")
    before = app.study
    app.editor.show_working.click()
    dialog = opened(app, Working)
    assert "parts count" in dialog.working.toPlainText()
    dialog.inputs["pins"].edit.setText("many")
    assert not dialog.proceed.isEnabled()
    dialog.inputs["pins"].edit.setText("48")
    assert all(word in dialog.working.toPlainText() for word in ("πT", "Assumed", "Status"))
    assert not list(cut_texts(dialog))
    dialog.proceed.click()
    assert app.study.units[0].parts[0].stresses == "pins = 48"
    app.window.document.history.undo()
    assert app.study == before


def test_gan_takes_the_makers_figure_or_a_marked_assumption(app):
    module(app, (Part("PA", 1, kind="gan"),), works_in="GF")
    app.window.workspace.follow((*UNIT, "parts", 0, "rate"))
    dialog = opened(app, Working)
    assert "no model" in dialog.finding.text()
    dialog.nearest.click()
    assert "λ = " in dialog.finding.text() and "only assumed" in dialog.finding.text()
    dialog.makers.click()
    figure = opened(app, Calculator)
    for name, text in {"mttf": "1e6", "stated_at": "200", "energy": "1.8"}.items():
        figure.boxes[name].edit.setText(text)
        assert not figure.proceed.isEnabled()
    figure.boxes["use_temperature"].edit.setText("150")
    figure.proceed.click()
    dialog.proceed.click()
    assert mean_life(app) == pytest.approx(1e6 * math.exp(1.8 / 8.617e-5 * 50 / 423.15 / 473.15))


def test_a_long_list_is_summed_off_the_windows_thread(app):
    module(app, tuple(PARTS[0].with_value("name", f"{at}k") for at in range(1, 401)))
    review = predicted(app)
    review.table.selectRow(0)
    review.quality.setCurrentIndex(review.quality.findData("military"))
    app.settle()
    assert f"rate is {800 * RM:g}" in review.summary.text()
    assert len(review.table.selected_lines()) == 400


def test_the_summarys_line_leads_to_the_review(app):
    module(app, PARTS)
    app.go_to(*SUMMARY)
    texts = [text for text, _place in app.editor.gaps.links]
    app.editor.gaps.linkActivated.emit(str(["Board" in text for text in texts].index(True)))
    assert opened(app, Prediction).target.parts == PARTS


def test_with_no_library_names_are_matched_with_the_starter_one(app):
    module(app, (Part("Конденсатор К10-17", 1),))
    app.editor.rates_wanted.emit(RateCommands.match, (*UNIT, "parts"), [])
    opened(app, Review).proceed.click()
    (part,) = app.study.units[0].parts
    assert (part.rate, part.gamma_life, "table 2.1" in part.source) == (2.4e-8, 150_000, True)
