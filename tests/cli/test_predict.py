import json

import pytest

from workbench.cli import main

BOARD = """Reference;Value;Footprint;Failure rate, FIT
C1, C2;100nF;C_0402;
R1;10k;R_0402;5
TP1;CLK;;
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "board.csv").write_text(text, "utf-8")
        code = main(["parts", str(tmp_path / "board.csv"), "--json", *flags])
        out, err = capsys.readouterr()
        return json.loads(out) if code == 0 else err

    return run


# The handbook's row for a ceramic chip capacitor in GF is 0.053, and the commercial πQ is 10.
@pytest.mark.parametrize(("quality", "rate"), [("commercial", 0.53e-6), ("military", 0.053e-6)])
def test_missing_rates_are_filled_and_a_typed_one_stays(run, quality, rate):
    found = run(BOARD, "--predict", "--environment", "GF", "--parts-quality", quality)
    assert [part["kind"] for part in found["parts"]] == ["capacitor_CDR", None, "not_counted"]
    assert [part["rate"] for part in found["parts"]] == pytest.approx([rate, 5e-9, 0], abs=1e-15)
    assert found["parts"][0]["source"] == "MIL-HDBK-217F, 10.1, parts count"
    assert found["models"]["E"]["mean_life"] == pytest.approx(1 / (2 * rate + 5e-9))


def test_nothing_is_predicted_unasked(run):
    assert [part["rate"] for part in run(BOARD, "--environment", "GF")["parts"]] == [
        None,
        5e-9,
        None,
    ]


def test_the_environment_is_never_assumed(run):
    assert "--environment" in run(BOARD, "--predict")


def test_an_unknown_part_withholds_the_result_and_a_guess_is_told(run):
    found = run("Reference;Value\nU1;XY1\nA1;Widget", "--predict", "--environment", "GM")
    assert found["models"] is None
    assert "row 2: The kind" in found["warnings"][0]
    assert "row 3: “Widget” was not recognised" in found["warnings"][1]
