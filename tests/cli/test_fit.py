import json

import pytest

from workbench.cli import main


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags):
        path = tmp_path / "lives.csv"
        path.write_text(text, encoding="utf-8")
        return main(["fit", str(path), *flags]), *capsys.readouterr()

    return run


def test_another_unit_is_fitted_as_it_stands(run):
    status, out, _ = run("cycles\n10\n20\n60\n", "--law", "dn", "--json")
    found = json.loads(out)
    assert status == 0
    cv = (30 * (1 / 10 + 1 / 20 + 1 / 60) / 3 - 1) ** 0.5
    assert found["parameters"] == pytest.approx({"mean": 30, "cv": cv})
    assert found["time_unit"] is None
    assert "own unit" in found["warnings"][0]


def test_refusals_name_their_cause(run):
    status, _, error = run("hours\n10\n10\n", "--law", "weibull")
    assert status != 0
    assert "no scatter" in error
    assert "cell A3" in run("hours\n10\nten\n")[2]


def test_without_a_law_all_are_compared(run):
    assert "AICc" in run("hours\n10\n20\n60\n70\n")[1]
    found = json.loads(run("hours\n10\n10\n", "--json")[1])
    assert list(found["not_fitted"]) == ["weibull", "dn"]
