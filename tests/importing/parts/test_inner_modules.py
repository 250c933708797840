"""Indented lists and exported sheets become modules inside modules."""

import json
from dataclasses import replace

import pytest

from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.units import UNIT_LIFE
from workbench.analyses.units.parts_summary import unit_summary
from workbench.cli import main
from workbench.common.errors import InputError
from workbench.common.i18n import language
from workbench.exporting.workbook.book import write_workbook
from workbench.importing.parts.into_study import placed
from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.importing.tables.body import Skip
from workbench.importing.tables.questions import QuestionError
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

ROWS = ("Power board,2,55", "Diode,4,10", "Filter,3,", "Capacitor,1,5", "Fan,1,500")


def read(*lines, **answers):
    return read_pasted_parts("\n".join(lines).replace(",", "\t"), answers)


def summary(found):
    return unit_summary(found.unit, [each.unit for each in found.inner])


def fits(found):
    return 1e9 / summary(found)["models"]["E"]["mean_life"]


@pytest.mark.parametrize(
    "column",
    [
        "Level 1 2 2 3 1",
        "Lvl 1.0 2.0 2.00E+00 3.0 1.0",
        "Рівень .1 ..2 ..2 ...3 .1",
        "№ 1 1.1 1.2 1.2.1 2",
    ],
)
def test_an_assembly_is_counted_once(column, write_text, capsys):
    lines = map(",".join, zip(column.split(), ("Part,Qty,FIT", *ROWS), strict=True))
    main(["parts", str(write_text("\n".join(lines))), "--json"])
    result = json.loads(capsys.readouterr().out)
    assert result["models"]["E"]["mean_life"] == pytest.approx(1e9 / (2 * (40 + 15) + 500))
    assert result["total_quantity"] == 15
    assert [each["name"] for each in result["modules"]] == ["Power board", "Filter"]
    assert sum(".csv" in each for each in result["warnings"]) == 2


@pytest.mark.parametrize(
    ("rows", "total", "left_out"),
    [
        (["0,Radio,1,", "1,Board,2,", "2,Diode,3,10", "1,Fan,1,7"], 67, []),
        (["1,Board,2,", "2,Diode,1,10", "1,Case,,", "2,Fan,1,7"], 27, [Skip.GROUP]),
        (["1,Board DNP,2,", "2,Diode,1,10", "1,Fan,1,7"], 7, [Skip.NOT_FITTED] * 2),
        (["1,Supply,2,50", "2,Diode,1,", "1,Fan,1,7"], 107, [Skip.IN_ASSEMBLY]),
        (["1,Board,2,99", "2,Diode,1,10", "1,Fan,1,7"], 27, []),
    ],
)
def test_levels(rows, total, left_out):
    found = read("Level,Part,Qty,FIT", *rows)
    assert fits(found) == pytest.approx(total)
    assert [each.reason for each in found.skipped] == left_out
    assert any("They hold" in each.text for each in found.warnings) == ("99" in rows[0])


@pytest.mark.parametrize("total", [610, 665])
def test_a_stated_total_is_that_of_the_nested_list(total):
    rows = ("1,Board,2,55,110", "2,Diode,5,11,55", "1,Fan,1,500,500", f",Total,,,{total}")
    found = read("Level,Part,Qty,FIT,Total FIT", *rows)
    assert any("The total is" in each.text for each in found.warnings) == (total != 610)


def test_a_row_with_no_level_is_refused():
    with pytest.raises(InputError, match="cell A4"):
        read("Level,Part,Qty,FIT", "1,Board,2,", "2,Diode,1,10", ",Relay,1,7")


def test_an_item_number_that_may_be_an_inserted_row_is_asked_about():
    lines = ("No.,Part,Qty,FIT", "1,Relay,2,30", "1.1,Diode,1,10", "2,Fan,1,7")
    with pytest.raises(QuestionError) as asked:
        read(*lines)
    totals = [fits(read(*lines, **{asked.value.key: each})) for each in asked.value.options]
    assert totals == pytest.approx([27, 77])


def test_a_revision_keeps_the_inner_modules_that_the_study_has():
    lines = ["Level,Part,Qty,FIT", "1,Board,2,", "2,Diode,1,10", "1,Old,1,", "2,Fan,1,7"]
    units, _changes = placed(Study(), read(*lines), None, False)
    newer = read(*lines[:2], "2,Diode,5,10")
    (top, board), _changes = placed(Study(units=tuple(units)), newer, units[0], False)
    assert (top.id, top.inner_ids, board.id) == (units[0].id, (units[1].id,), units[1].id)
    assert board.parts[0].quantity == 5


@pytest.mark.parametrize("code", ["en", "uk"])
def test_an_exported_module_imports_back_whole(tmp_path, code):
    hot = Conditions("GB", "GM", 0.25, 0.1, by_quality=True, ambient=55.5, grades="ВП = 1")
    board = Unit("b", "Плата", (Part("Діод", 5, 1e-7, part_class="semiconductor"),), conditions=hot)
    fan = Unit("f", "Fan", law=TypedLaw("weibull", mean=7e4, shape=1.5))
    rows = (
        Part("Board", 2, module="b", reserve=1, standby="cold"),
        Part("Fan", 1, module="f"),
        Part("Реле", 2, 3e-7),
    )
    top = Unit("t", "ППМ", rows, conditions=replace(hot, ambient=None), life_factor=2)
    study = Study(units=(top, board, fan))
    with language(code):
        sections = [replace(job.run(), charts=()) for job in jobs_of((UNIT_LIFE,), study)]
        write_workbook("", sections, tmp_path / "a.xlsx", study)
    found = read_parts(tmp_path / "a.xlsx")
    assert summary(found) == unit_summary(top, [board, fan])
    assert summary(found)["models"] is not None
    assert [(each.unit.conditions, each.unit.law) for each in found.inner] == [
        (each.conditions, each.law) for each in (board, fan)
    ]


def test_an_inner_module_that_the_file_lacks_is_an_error():
    found = read("Part,Qty,FIT,Inner module", "Board,1,,Supply", "Fan,1,7,")
    assert "“Supply”" in found.unreadable[0].text
    assert found.parts[0].unread == (("module", "Supply"),)
