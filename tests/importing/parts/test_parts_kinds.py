"""CAD exports, rates given in other ways, and the workbooks that the program writes."""

import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.analyses.units.parts_summary import parts_section
from workbench.cli import main
from workbench.exporting.workbook.book import write_workbook
from workbench.exporting.workbook.parts_template import example_parts, write_template
from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.importing.tables.designators import positions
from workbench.importing.tables.questions import Guesses, QuestionError
from workbench.parts.part import Part
from workbench.parts.rates import operating_rate


def rows_of(text, answers=None):
    return [(part.name, part.quantity) for part in read_pasted_parts(text, answers or {}).parts]


def said(text, answers=None):
    return "\n".join(notice.text for notice in read_pasted_parts(text, answers or {}).warnings)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("R1–4", 4),
        ("C1...C5", 5),
        ("С1…C5, C9", 6),
        ("C  2 C  3", 2),
        ("R1,2,5-7", 5),
        ("U$1", 1),
        ("LED", 1),
        ("R4-R1", 0),
        ("R1-C4", 0),
        ("12", 0),
        ("see the drawing", 0),
        ("R1-R999999", 0),
    ],
)
def test_designators_are_counted_or_refused(text, count):
    assert len(positions(text) or ()) == count


@given(st.integers(1, 500), st.integers(1, 50), st.sampled_from(["-", " – ", "...", "…"]))
def test_a_range_is_its_members(first, more, dash):
    members = [f"VD{number}" for number in range(first, first + more + 1)]
    assert positions(members[0] + dash + members[-1]) == positions(" ".join(members)) == members


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Part;Value;Device;Package\nR1;1k;R-EU;0603\nC1;DNP;C-EU;0402", [("1k, R-EU, 0603", 1)]),
        (
            "Reference;Value;Footprint;DNP\nR1-R3;1k;Lib:R_06;\nR4;2k;Lib:R_06;DNP",
            [("1k, R_06", 3)],
        ),
        ("Comment;Designator;Fitted\n1k;R1 R2;Fitted\n2k;R3;Not Fitted", [("1k", 2)]),
        ("Designator;Value;Populate\nU1;X32ADNP;yes\nR3;2k;no\nR4;NC;", [("X32ADNP", 1)]),
        ("Item\tQuantity\tReference\tPart\n1\t3\tC1,C2,\t1n\n\t\tC3\t", [("1n", 3)]),
        (
            "Component;References;Value;Qty\n1;R1;1k;1\n2;R2;2k;1 (DNF)\nComponent Count:;2;;",
            [("1k", 1)],
        ),
        (
            "Поз. позначення;Найменування;Примітка\nR1;Р1-12;\nR2;Р1-8;не встановлювати",
            [("Р1-12", 1)],
        ),
    ],
)
def test_kinds_of_export(text, rows):
    assert rows_of(text) == rows


def test_the_quantity_column_holds_and_parts_not_fitted_are_listed():
    text = "Qty;Value;Parts\n3;1k;R1, R2\n1;do not insert;R3"
    assert rows_of(text) == [("1k", 3)]
    assert "cell A2: The quantity is 3, but the designators count 2" in said(text)
    assert str(read_pasted_parts(text).skipped[0]).startswith("Row 3: Not fitted")


def test_a_list_given_twice_counts_once():
    header = "Item;Qty;Reference(s);Value\n"
    text = f"{header};;R1;1k\n;;R2;1k\n;;C1;1n\nGrouped:;;;\n{header}1;2;R1, R2;1k\n2;1;C1;1n"
    assert rows_of(text) == [("1k", 2), ("1n", 1)]
    assert "listed twice" in said(text)
    unsure = "Part;Qty\nR;1\nR;1\nC;1\nR;2\nC;1"
    with pytest.raises(QuestionError, match="row 5"):
        read_pasted_parts(unsure)
    assert rows_of(unsure, {"repeated-parts": "once"}) == [("R", 2), ("C", 1)]
    assert len(rows_of(unsure, {"repeated-parts": "all"})) == 5


def test_mtbf_gives_the_rate():
    assert read_pasted_parts("Part;Qty;MTBF, thousand h\nFan;1;50").parts[0].rate == 2e-5
    assert read_pasted_parts("Part;Qty;MTBF, h\nFan;1;0").unreadable
    with pytest.raises(QuestionError) as raised:
        read_pasted_parts("Part;Qty;MTBF\nFan;1;50000")
    assert raised.value.key == "mtbf-unit"


def test_factor_columns_and_the_sheets_own_products():
    header = "Part;Qty;λб, 10⁻⁶/h;Kp;πE;λэ, 10⁻⁶/h;n·λ\n"
    part = read_pasted_parts(header + "R;3;0,05;0,4;2;;0,12").parts[0]
    assert part.factors == (("Kp", 0.4), ("πE", 2))
    assert operating_rate(part) == pytest.approx(4e-8, abs=0)
    assert said(header + "R;3;0,05;0,4;2;0,04;0,12") == ""
    assert "cell F2: The base rate times" in said(header + "R;3;0,05;0,4;2;0,4;1,2")
    assert "cell G2: The quantity times" in said(header + "R;3;0,05;0,4;2;0,04;0,2")
    assert "cell D2" in read_pasted_parts(header + "R;3;0,05;x;2;;").unreadable[0].text


def test_the_stated_rate_shows_when_a_factor_is_the_load():
    part = read_pasted_parts("Part;Qty;λ0, FIT;Кн;α;λ, FIT\nR;1;10;0,5;3;30").parts[0]
    assert (part.load, part.factors) == (0.5, (("α", 3),))


def test_one_answer_does_not_rescale_a_column_in_another_unit():
    text = "Part;Qty;Min time, h;Life, thousand h\nR;1;20000;90"
    guesses = Guesses({"life-unit": "years"})
    part = read_pasted_parts(text, guesses).parts[0]
    assert (part.min_time, part.gamma_life) == (20000 * 8760, 9e4)
    assert {topic.key: guess for topic, guess in guesses.topics.items()}["life-unit"] == "hours"
    assert "keeps its own unit" in said(text, guesses)


def test_the_template_comes_back(tmp_path):
    write_template(tmp_path / "шаблон.xlsx")
    imported = read_parts(tmp_path / "шаблон.xlsx")
    assert (imported.parts, imported.warnings) == (example_parts(), ())


def test_an_exported_workbook_comes_back(tmp_path):
    first, *others = example_parts()
    own = replace(first, quality="ВП", weibull_shape=2.125, weibull_mean=3e5, dn_mean=4e5)
    parts = (own, *others, Part("Spare", 1, 1e-7))
    write_workbook("Study", [parts_section(parts, "ППМ")], tmp_path / "out.xlsx")
    assert read_parts(tmp_path / "out.xlsx").parts == parts


def test_json_gives_the_effective_rate(write_text, capsys):

    path = write_text("Part;Qty;Base rate, FIT;Ke\nR;1;10;2\nC;1;;")
    main(["parts", str(path), "--json"])
    assert [row["rate"] for row in json.loads(capsys.readouterr().out)["parts"]] == [2e-8, None]


def test_a_factor_that_is_not_applied_is_warned_of():
    assert "If it is a factor" in said("Part;Qty;Base rate, FIT;Humidity\nR;1;10;1,5")
    assert "was not applied" in said("Part;Qty;λ, FIT;Ke\nR;1;10;2")
