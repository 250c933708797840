import json

import pytest

from workbench.analyses.verification import checks
from workbench.cli import main
from workbench.laws import Redundant


@pytest.fixture(autouse=True)
def one_case(monkeypatch):
    monkeypatch.setattr(checks, "CASES", [case for case in checks.CASES if case.key == "adequacy"])


def test_json_holds_both_figures(capsys):
    assert main(["verify", "--json"]) == 0
    _summary, case = json.loads(capsys.readouterr().out)["sections"]
    by_hand = 1e4 * (1 / 10 + 1 / 11 + 1 / 12)
    assert case["tables"][0]["rows"][0][1:3] == [2842, pytest.approx(by_hand)]


def test_only_the_json_calls_a_figure_an_erratum(capsys):
    main(["verify", "--json"])
    _summary, case = json.loads(capsys.readouterr().out)["sections"]
    assert case["tables"][0]["rows"][0][4] == "erratum, cause unknown"
    main(["verify"])
    text = capsys.readouterr().out
    assert "printed otherwise, cause unknown" in text
    assert "errat" not in text.lower()


def test_a_row_that_differs_gives_exit_code_1(capsys, monkeypatch):
    right = Redundant.threshold_life
    monkeypatch.setattr(Redundant, "threshold_life", lambda law: 1.0001 * right(law))
    with pytest.raises(SystemExit) as stop:
        main(["verify"])
    assert stop.value.code == 1
    assert capsys.readouterr().out.count("DIFFERS") == 3
