import json

import pytest

from workbench.cli import main

WORN = [900, 1400, 700, 1100] * 5 + [40, 90, 20, 60] * 3


@pytest.fixture
def detect(tmp_path, capsys):
    def run(times, *flags):
        (tmp_path / "t.csv").write_text("\n".join(map(str, times)), encoding="utf-8")
        return main(["detect", str(tmp_path / "t.csv"), *flags]), *capsys.readouterr()

    return run


def test_json_needs_no_unit(detect):
    code, out, err = detect(WORN, "--no-standby", "--json")
    assert (code, json.loads(out), err) == (0, {"verdict": "one", "change_points": [21]}, "")


def test_text_states_no_rate_without_a_unit(detect):
    out = detect(WORN, "--no-standby")[1]
    assert "from interval 21" in out
    assert "10⁻⁶/h" not in out


@pytest.mark.parametrize(
    ("times", "flags", "said"),
    [
        (WORN, ["--rate", "1e-3"], "--time-unit"),
        (sorted(WORN), [], "--times"),
        ([*WORN, -4], [], "t.csv, cell A33"),
        (["12O0", *WORN], [], "t.csv, cell A1"),
        (WORN, ["--alpha", "10"], "at most 0.3"),
        (WORN, ["--rate", "2", "--worse-rate", "1", "--time-unit", "hours"], "greater"),
    ],
)
def test_refusals(detect, times, flags, said):
    code, out, err = detect(times, *flags)
    assert (code, out) == (2, "")
    assert said in err


def test_an_unknown_first_line_is_not_dropped_silently(detect):
    assert "cell A1: “n/a”" in detect(["n/a", *WORN], "--no-standby", "--json")[2]
