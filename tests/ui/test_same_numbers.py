"""The window, the JSON, the workbook and the note give the same numbers."""

import json

import docx
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from workbench.cli import main
from workbench.common.numerals import format_number

KEYS = ("gamma_life_0.9", "gamma_life_0.99", "mean_life", "threshold_life")


def words_of(path):
    document = docx.Document(path)
    cells = [cell for table in document.tables for row in table.rows for cell in row.cells]
    return " ".join(each.text for each in (*document.paragraphs, *cells))


def test_all_four_agree(thesis, tmp_path, capsys):
    thesis.fill(("units", "unit-1", "parts", 3, "quantity"), "17")
    thesis.compare()
    thesis.go_to("arrays", "array-1")
    paths = {ending: tmp_path / f"звіт.{ending}" for ending in ("apaa", "xlsx", "docx")}
    for ending, keys in (("apaa", "Ctrl+S"), ("xlsx", "Ctrl+E"), ("docx", "Ctrl+Shift+W")):
        thesis.next_file = paths[ending]
        thesis.press(keys)
        thesis.settle()
    assert main(["run", str(paths["apaa"]), "--json"]) == 0
    sections = {each["key"]: each for each in json.loads(capsys.readouterr().out)["sections"]}
    values = [each for each in sections["array:array-1"]["values"] if each["key"] in KEYS]
    book = openpyxl.load_workbook(paths["xlsx"])
    cells = [
        cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, float)
    ]
    printed = words_of(paths["docx"])
    assert len(values) == 12
    for value in values:
        text = format_number(value["value"])
        shown = thesis.shown("Array 256/25", value["label"])
        cell = shown[["ExW", "E", "ExDN"].index(value["model"])]
        assert cell.removesuffix(" h") == text.replace("\xa0", " ")
        assert pytest.approx(value["value"], rel=1e-12) in cells
        if value["model"] == "ExW" and value["key"] in ("gamma_life_0.9", "mean_life"):
            assert text in printed


def test_the_comparison_is_an_undo_step_that_runs_only_the_lives_and_judges_nothing(thesis):
    thesis.window.document.set(("arrays", "array-1", "requirements", "gamma_life"), 20_000.0)
    thesis.go_to("arrays", "array-1")
    life, required = "90 % life, with no service", "    required ≥ 20 000 h"
    answer, pane = thesis.shown("Array 256/25", life), thesis.window.workspace.charts.panes[0]
    assert len(answer) == len(pane.view.chart.curves) == 1
    thesis.window.workspace.key_results.comparison.click()
    assert thesis.study.shows_comparison
    running = {each.wanted.origin.kind for each in thesis.window.runner.known if each.task}
    assert running == {"unit", "array"}
    thesis.settle()
    compared = thesis.shown("Array 256/25", life)
    assert (compared[:1], len(compared), len(pane.view.chart.curves)) == (answer, 3, 3)
    assert len(thesis.shown("Array 256/25", required)) == 1
    thesis.press("Ctrl+Z")
    thesis.settle()
    assert thesis.shown("Array 256/25", life) == answer
    assert not thesis.window.workspace.key_results.comparison.isChecked()


def test_a_table_is_copied_for_word(thesis):
    results = thesis.window.workspace.key_results
    results.setCurrentIndex(results.values.index(1, 1))
    results.copy()
    html = QApplication.clipboard().mimeData().html()
    assert "<th>Answer, model E×W</th>" in html
    assert "<td>32\xa0919\xa0h</td>" in html


def test_a_results_tooltip_explains_the_symbols_of_its_formula(thesis):
    values = thesis.window.workspace.key_results.values
    tooltip = values.index(1, 1).data(Qt.ItemDataRole.ToolTipRole)
    assert "T<sub>γ</sub> – the gamma-percent life, h" in tooltip
