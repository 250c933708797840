"""The models against the handbook's worked examples, printed factors and parts-count rows."""

import json
from pathlib import Path

import pytest

from workbench.common.errors import InputError
from workbench.parts.handbook.environments import environment_factor, quality_levels
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.handbook.model import Case
from workbench.parts.handbook.prediction import predict
from workbench.parts.handbook.stresses import stresses_text
from workbench.parts.handbook.tables import COLUMNS, PI_E, ROWS

DATA = Path(__file__).parents[2] / "data"
CHECKS = json.loads((DATA / "mil-hdbk-217f-checks.json").read_text("utf-8"))


def kind_of(section, name):
    of_section = [kind for kind in KINDS.values() if kind.section == section]
    return next((kind for kind in of_section if kind.default("type") == name), of_section[0])


def predicted(section, environment, inputs):
    """The data names a part by its section and type, and has the row's fields among its inputs."""
    inputs = dict(inputs)
    kind = kind_of(section, inputs.get("type"))
    fields = {"temperature": inputs.pop("T", None), "load": inputs.pop("s", None)}
    if section == "9.1":
        fields["power"] = inputs.pop("W")
    quality = inputs.pop("piQ", 1)
    for fixed in {"type", "tech"} & inputs.keys() - kind.inputs_by_key.keys():
        assert inputs.pop(fixed) == kind.default(fixed)
    result = predict(kind.key, environment, quality, stresses=stresses_text(inputs), **fields)
    assert result.method == "stress"
    return result


@pytest.mark.parametrize("example", CHECKS["examples"], ids=lambda example: example["id"])
def test_worked_example(example):
    results = [predicted(example["section"], example["env"], part) for part in example["parts"]]
    total = sum(result.rate for result in results) * 1e6
    assert total == pytest.approx(example["answer"], rel=example["tolerance"])
    factors = dict(results[0].factors)
    symbols = {"cyc": "λcyc", "aB": "αB", "aW": "αW"}
    for name, printed in example.get("printed_factors", {}).items():
        if name not in ("A1", "B1"):  # Their product is λcyc.
            found = factors[symbols.get(name, name.replace("pi", "π"))]
            assert found == pytest.approx(printed, rel=0.04), name


@pytest.mark.parametrize("table", CHECKS["printed_points"], ids=lambda table: table["what"])
def test_printed_factors(table):
    symbol = {"T": "πT", "pins": "C2", "s": "πV" if table["section"] == "10.1" else "πS"}.get(
        table["vary"], "πP" if table["section"] == "9.1" else "λb"
    )
    # The data sets these to 0 to leave one factor in the rate. Here the factor itself is read.
    inputs = {key: value for key, value in table["inputs"].items() if value != 0}
    for x, printed in zip(table["x"], table["printed"], strict=True):
        result = predicted(table["section"], "GB", {**inputs, table["vary"]: x})
        found = dict(result.factors)[symbol]
        assert float(f"{found:.2g}") == printed, (x, found)


def test_all_the_figures_are_tested():
    assert len(CHECKS["examples"]) == 8
    assert sum(len(table["printed"]) for table in CHECKS["printed_points"]) == 98
    assert len(ROWS) == 169


def test_parts_count_is_the_printed_cell_times_quality():
    for key, row in ROWS.items():
        for environment, cell in zip(COLUMNS, row["rate"], strict=True):
            if cell is None:
                with pytest.raises(InputError, match="gives no rate"):
                    predict(key, environment, 3)
                continue
            result = predict(key, environment, 3)
            assert result.method == "count"
            assert result.rate == pytest.approx(cell * 1e-6 * (3 if row["piQ"] else 1), rel=1e-12)


def rebuilt(key, environment):
    """Part stress at the defaults, which any one input, set to its default, asks for."""
    kind = KINDS[key]
    known = [entry.key for entry in kind.inputs if kind.default(entry.key) is not None]
    stresses = stresses_text({name: kind.default(name) for name in known})
    ambient = [30, 40, 45, 40, 45, 55, 55, 70, 70, 55, 30, 45, 55, 40][COLUMNS[environment]]
    result = predict(key, environment, 1, stresses=stresses, ambient=ambient)
    if result.method == "count":  # A base rate and π_E, with nothing for a row to give.
        case = Case(kind.section, {}, kind.definition.defaults)
        return (
            kind.model.factors(case)["λb"] * PI_E[kind.definition.pi_e]["v"][COLUMNS[environment]]
        )
    return result.rate * 1e6


def test_stress_models_rebuild_the_parts_count_rows():
    confirmed, gaps = 0, []
    for key, cells in CHECKS["cells"].items():
        close = 0
        for environment, cell in zip(COLUMNS, ROWS[key]["rate"], strict=True):
            if cell is None or (key == "board_smt" and environment in ("MF", "ML", "CL")):
                continue
            if rebuilt(key, environment) == pytest.approx(cell, rel=0.06):
                close += 1
            else:
                gaps.append((key, environment))
        # The other cells of a row were never seen in print, so they prove nothing.
        confirmed += min(close, cells["cells_confirmed"])
    known = CHECKS["cells"].items()
    assert gaps == [
        (key, each) for key, cells in known for each in cells.get("known_model_gap", ())
    ]
    assert (confirmed, confirmed + len(gaps)) == (1664, 1670)


def test_mmic_by_count_and_by_channel_temperature():
    assert predict("mmic_power", "GM", "military").rate == pytest.approx(0.010e-6)
    rates = [predict("mmic_power", "GM", "military", temperature=t).rate for t in (125, 150, 175)]
    assert [float(f"{rate * 1e6:.2g}") for rate in rates] == [0.11, 1.4, 13]


def test_die_temperatures_of_the_hybrid_example():
    example = CHECKS["hybrid_thermal_example"]["v"]
    stack = "die = silicon; attach = epoxy_conductive; dielectric_layers = 2; linear_100 = 1"
    for wires, watts, junction in zip(
        example["wires"], example["watts"], example["Tj"], strict=True
    ):
        stresses = f"{stack}; wires = {wires}; die_W = {watts}"
        hybrid = predict("hybrid", "NU", 1, stresses=stresses, temperature=example["case_C"])
        low, high = (
            0.01 * dict(predict("linear_100", "NU", 1, temperature=junction + off).factors)["πT"]
            for off in (-0.6, 0.6)  # The example prints whole degrees.
        )
        assert low < dict(hybrid.factors)["Σλc"] < high


@pytest.mark.parametrize(
    ("part_class", "environments", "qualities"),
    [
        ("microcircuit", "microcircuits", "microcircuits"),
        ("semiconductor", "lf_diodes_transistors", "lf_discrete_and_opto"),
        ("hf_diode", "hf_diodes_transistors", "hf_diodes"),
        ("hf_schottky", "hf_diodes_transistors", "hf_schottky"),
        ("hf_transistor", "hf_diodes_transistors", "hf_transistors"),
        ("opto", "optoelectronics", "lf_discrete_and_opto"),
        ("resistor", "resistors", "resistors"),
        ("capacitor", "capacitors", "capacitors"),
        ("connector", "connectors", "connectors"),
    ],
)
def test_saved_studies_keep_their_factors(part_class, environments, qualities):
    released = json.loads((DATA / "environment-factors.json").read_text("utf-8"))
    assert {name: environment_factor(part_class, name) for name in COLUMNS} == released["pi_E"][
        environments
    ]
    assert list(quality_levels(part_class).items()) == list(released["pi_Q"][qualities].items())
