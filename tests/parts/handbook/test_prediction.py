"""What a row may give to a handbook model, what is refused, and what is said."""

import math
import random

import pytest

from workbench.common.errors import InputError
from workbench.common.i18n import language
from workbench.common.notices import Severity
from workbench.parts.classes import PART_CLASSES
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.prediction import STATUSES, default_rise, predict, temperature_ratio
from workbench.parts.handbook.stresses import parse_stresses, stresses_text
from workbench.parts.handbook.tables import COLUMNS, ROWS, SECTIONS

K = 8.617e-5


def factor(symbol, kind, stresses="", quality="military", **fields):
    return dict(predict(kind, "GF", quality, stresses=stresses, **fields).factors)[symbol]


def warnings(result):
    return [notice.text for notice in result.notices if notice.severity is Severity.WARNING]


def by_formula(result):
    expression = result.formula.removeprefix("λ = ").replace("·", "*").replace("10⁶", "1e6")
    return eval(expression, {"__builtins__": {}}, dict(result.factors)) * 1e-6


def random_inputs(kind, chance):
    inputs = {"sum": 0.1} if kind.key == "hybrid" else {}
    for entry in kind.inputs:
        if chance.random() < 0.3:
            if entry.options:
                inputs[entry.key] = chance.choice(entry.options)
                continue
            least = entry.least or entry.most / 1e5
            value = least * (entry.most / least) ** chance.random()
            inputs[entry.key] = math.ceil(value) if entry.is_whole else value
    return inputs | ({"assume": "nearest"} if kind.nearest else {})


def test_any_inputs_give_a_refusal_or_a_rate_that_its_factors_reproduce():
    chance, answered = random.Random(217), set()
    for kind in KINDS.values():
        for _ in range(14):
            environment = chance.choice(list(COLUMNS))
            quality = chance.choice(["commercial", "military", *kind.quality_levels])
            given = {
                "stresses": stresses_text(random_inputs(kind, chance)),
                "load": chance.choice([None, chance.random()]),
                "power": chance.choice([None, chance.random()]),
            }
            try:
                cool, warm = (
                    predict(kind.key, environment, quality, ambient=t, **given) for t in (55, 80)
                )
            except InputError as error:
                assert error.place[0] in (
                    "stresses",
                    "load",
                    "power",
                    "temperature",
                    "kind",
                    "rate",
                )
                continue
            answered.add(kind.key)
            assert (0 < cool.rate < math.inf) != (kind.key in (NOT_COUNTED, "microwave_passive"))
            assert by_formula(cool) == pytest.approx(cool.rate, rel=1e-12, abs=0)
            assert cool.status in STATUSES
            assert all(label and text for label, text, _is_assumed in cool.inputs)
            assert warm.rate >= cool.rate
            if dict(warm.factors).get("πT") != dict(cool.factors).get("πT"):
                assert warm.rate > cool.rate
            elif cool.temperature is not None:
                assert kind.section in ("5.5", "12.1") or kind.default("type") in ("RD", "RTH")
    assert KINDS.keys() - answered == {"no_model"}


def test_every_row_and_section_has_a_kind_in_both_languages():
    assert ROWS.keys() <= KINDS.keys()
    helpers = {"5.8", "5.9", "5.10", "5.11", "11.3"}
    assert {kind.section for kind in KINDS.values() if kind.has_stress} == SECTIONS.keys() - helpers
    assert {kind.part_class for kind in KINDS.values()} == set(PART_CLASSES)
    english = {kind.label for kind in KINDS.values()}
    with language("uk"):
        ukrainian = {kind.label for kind in KINDS.values()}
        assert KINDS["rom_mos_65536"].label == "ПЗП МОН, до 64 Кбіт"
    assert len(english) == len(ukrainian) == len(KINDS)
    assert not english & ukrainian


@pytest.mark.parametrize(
    ("kind", "military", "commercial"),
    [
        ("linear_100", 1, 10), ("bjt", 1, 8), ("diode_pin", 1, 50), ("diode_schottky_rf", 1, 2.5),
        ("gaas_fet_small", 1, 5), ("resistor_RM", 1, 10), ("capacitor_CDR", 1, 10),
        ("coil_fixed", 1, 3), ("relay_general", 1.5, 2.9), ("socket_ic", 0.3, 1), ("saw", 1, 1),
        ("laser_gaas", 1, 3.3), ("connector_circular", 1, 2), ("crystal", 1, 2.1),
    ],
)  # fmt: skip
def test_quality_is_the_same_by_either_method(kind, military, commercial):
    for fields in ({}, {"ambient": 50}):
        assert factor("πQ", kind, **fields) == military
        assert factor("πQ", kind, quality="commercial", **fields) == commercial


def test_levels_of_the_kinds_own_table():
    assert factor("πQ", "bjt", quality=" jantxv") == 0.7
    assert factor("πQ", "resistor_RM", quality="non_ER") == 3
    assert factor("πQ", "connector_circular", quality="MIL-SPEC") == 1
    assert factor("πQ", "linear_100", "screening_points = 80") == pytest.approx(3.1, abs=0.02)
    assert predict("fuse", "GF", "ВП").rate == pytest.approx(0.02e-6)


@pytest.mark.parametrize(
    ("symbol", "kind", "stresses", "fields", "expected"),
    [
        ("πP", "resistor_RM", "rated_W = 0.25", {"load": 0.4}, 0.1**0.39),
        ("πS", "resistor_RM", "rated_W = 0.25", {"power": 0.2}, 0.71 * math.exp(1.1 * 0.8)),
        ("πA", "fet", "rated_W = 50", {}, 8),
        ("πA", "fet", "rated_W = 50; use = linear", {}, 1.5),
        ("πR", "diode_pin", "rated_W = 1", {}, 0.5),
        ("πA", "bjt_rf_power", "duty_percent = 100", {}, 7.6),
        ("πA", "bjt_rf_power", "duty_percent = 50", {}, 2.2),
        ("λb", "diode_hv_stack", "junctions = 6", {}, 0.03),
        ("πCYC", "relay_general", "cycles_per_h = 2", {}, 0.2),
        ("πCYC", "relay_general", "cycles_per_h = 2", {"quality": "commercial"}, 1),
        ("πCYC", "relay_general", "cycles_per_h = 2000", {"quality": "commercial"}, 400),
        ("πC", "relay_general", "form = 3pdt; rating = 125", {}, 4.25),
        ("λb", "ferrite_isolator", "W = 100", {}, 0.1),
        ("λb", "ferrite_isolator", "W = 101", {}, 0.2),
        ("λb", "dummy_load", "W = 100", {}, 0.03),
        ("λb", "dummy_load", "W = 2000", {}, 0.1),
        ("πL", "linear_100", "years = 0.1", {}, 2),
        ("C1", "linear_100", "size = 101", {}, 0.02),
    ],
)
def test_an_input_moves_its_factor(symbol, kind, stresses, fields, expected):
    assert factor(symbol, kind, stresses, **fields) == pytest.approx(expected)


def test_vlsi_by_hand():
    stresses = "area_cm2 = 0.42; feature_um = 1; pins = 100; esd_V = 0"
    result = predict("vlsi_cmos", "GF", "military", stresses=stresses, temperature=25)
    die, package = 0.16 * 2 * 0.1 * (2 * 4 * 0.64 + 0.36), 0.00392 * 2 * 6.1
    assert result.rate * 1e6 == pytest.approx(die + package + 0.065, rel=1e-3)
    assert not warnings(result)
    assert warnings(predict("vlsi_cmos", "GF", "military"))


def test_hybrid_sums_its_dice_without_their_packages():
    dice = "mmic_100 = 2; diode_pin = 1; resistor_RM = 3"
    result = predict("hybrid", "GM", "military", stresses=dice, temperature=115)
    mmic = 4.5 * 3 * 0.1 * math.exp(-1.5 / K * (1 / 398 - 1 / 423))
    pin = 0.0081 * math.exp(-2100 * (1 / 408 - 1 / 298)) * (0.326 * math.log(1000) - 0.25)
    assert result.rate * 1e6 == pytest.approx((2 * mmic + pin) * 1.8 * 2.6)
    assert warnings(predict("hybrid", "GM", 1, stresses="mmic_power = 1"))


def test_one_side_of_a_connector_is_half_the_pair():
    pair, side = (predict("connector_circular", "GF", 1, stresses=f"sides = {n}") for n in (2, 1))
    assert side.rate == pair.rate / 2


@pytest.mark.parametrize(
    ("kind", "given", "celsius"),
    [
        ("bjt", {"ambient": 70}, 90),
        ("bjt", {"rise": 5}, 45),
        ("bjt", {"ambient": 70, "rise": 5, "temperature": 33}, 33),
        ("capacitor_CDR", {"ambient": 70}, 70),
        ("bjt_rf_power", {"load": 0.45}, 130),
        ("connector_rf_coaxial", {"stresses": "rf_power = high_power"}, 90),
        ("connector_circular", {"stresses": "amps = 2; awg = 22"}, 40 + 0.989 * 2**1.85),
        ("transformer_power", {"stresses": "case_cm2 = 64.516", "power": 2}, 40 + 1.1 * 25),
        ("coil_fixed", {"stresses": "grams = 453.59237", "power": 2}, 40 + 1.1 * 23),
        ("coil_fixed", {"stresses": "grams = 453.59237; input_W = 10"}, 40 + 1.1 * 21),
        ("linear_100", {"stresses": "ceramic_case = dip", "power": 0.5}, 45 + 14),
        ("linear_100", {"stresses": "ceramic_case = dip; die_mm2 = 10", "power": 1}, 45 + 11),
    ],
)
def test_the_parts_temperature(kind, given, celsius):
    assert predict(kind, "GF", 1, **given).temperature == pytest.approx(celsius)


def test_the_working_marks_what_was_assumed():
    result = predict("capacitor_CDR", "GF", "commercial", stresses="UF = 0.1", ambient=60)
    assert result.formula == "λ = λb · πT · πC · πV · πQ · πE"
    assert (result.section, result.status) == ("10.1", "agreed")
    assumed = {label for label, _text, is_assumed in result.inputs if is_assumed}
    assert assumed == {"Rise above the ambient", "Temperature", "Load factor"}
    assert predict("termination", "GF", 1).status == "disputed"
    assert predict("relay_latching", "GF", 1).status == "computed"
    assert (default_rise("bjt", "GM"), default_rise("resistor_RM", "GM")) == (20, 0)


def test_what_a_model_does_not_use_leaves_it_on_parts_count():
    assert predict("linear_100", "GF", 1, load=0.5, power=1).method == "count"
    assert predict("board_smt", "CL", 1, ambient=60).method == "count"
    assert "does not move" in predict("laser_gaas", "GF", 1, ambient=60).notices[0].text
    assert (
        "no effect: ecc"
        in warnings(predict("prom_mos_16384", "GF", 1, stresses="ecc = hamming"))[0]
    )


def test_cold_gets_no_more_credit_than_the_tables_first_line():
    cold = predict("linear_100", "GF", 1, ambient=-40)
    assert cold.rate == predict("linear_100", "GF", 1, temperature=25).rate
    assert [notice.severity for notice in cold.notices] == [Severity.NOTE]


@pytest.mark.parametrize(
    ("kind", "given", "place", "words"),
    [
        ("valve", {}, "kind", "no kind"),
        ("bjt", {"environment": "unstated"}, "kind", "needs the environment"),
        ("relay_general", {"environment": "CL", "ambient": 40}, "kind", "no rate .* in CL"),
        (
            "board_smt",
            {"environment": "MF", "stresses": "h_mm = 1"},
            "stresses",
            "no temperature swing",
        ),
        ("bjt", {"quality": "ВП"}, "quality", "JANTXV, JANTX"),
        ("bjt", {"quality": 0}, "quality", "greater than 0"),
        ("hybrid", {"quality": "B-1", "stresses": "sum = 1"}, "quality", "no quality level"),
        ("hybrid", {}, "stresses", "dice inside"),
        ("bjt", {"stresses": "pins = 3"}, "stresses", "no input “pins”. Its inputs are: use"),
        ("fuse", {"stresses": "pins = 2"}, "stresses", "takes no inputs"),
        ("bjt", {"stresses": "use = audio"}, "stresses", "linear, switching"),
        ("bjt", {"stresses": "rated_W = big"}, "stresses", "not a number"),
        ("bjt", {"stresses": "rated_W = 5 mW"}, "stresses", "not a number"),
        ("bjt", {"stresses": "rated_W"}, "stresses", "not an input"),
        ("bjt", {"stresses": "use = linear; USE = linear"}, "stresses", "twice"),
        ("linear_100", {"stresses": "pins = 8.5"}, "stresses", "whole number"),
        ("linear_100", {"stresses": "pins = -8; assume = nearest"}, "stresses", "not between"),
        ("linear_100", {"stresses": "pins = 20; package = can"}, "stresses", "from 1 to 16"),
        ("relay_general", {"stresses": "type = meter"}, "stresses", "armature, balanced"),
        ("relay_general", {"ambient": 90}, "temperature", "rated 85"),
        ("connector_circular", {"stresses": "amps = 2"}, "stresses", "awg.*needed"),
        ("mmic_power", {"temperature": 176}, "temperature", "above 175.*FIT"),
        ("bjt_rf_power", {"load": 0.6}, "load", "above 0.55"),
        ("capacitor_CDR", {"load": 1.2}, "load", "overloaded"),
        ("capacitor_CDR", {"load": -1}, "load", "negative"),
        ("resistor_RM", {"power": 200}, "power", "above 150"),
        ("resistor_RM", {"power": 0.2, "load": 0.2, "stresses": "rated_W = 0.25"}, "load", "0.8"),
        ("no_model", {"stresses": "assume = nearest"}, "rate", "maker's figure"),
    ],
)
def test_refusals(kind, given, place, words):
    with pytest.raises(InputError, match=words) as refusal:
        predict(kind, **{"environment": "GF", "quality": "military", **given})
    assert refusal.value.place == (place,)


@pytest.mark.parametrize(
    ("kind", "stresses", "nearest", "at_limit"),
    [
        ("gan", "", "gaas_fet_power", ""),
        ("memory_large", "", "prom_mos_1048576", ""),
        ("fpga", "pins = 484", "digital_mos_60000", "pins = 224"),
        ("gaas_fet_power", "GHz = 12", "gaas_fet_power", "GHz = 10"),
        ("gaas_fet_power", "GHz = 3", "gaas_fet_power", "GHz = 4"),
        ("gaas_fet_power", "W = 10", "gaas_fet_power", "W = 6"),
        ("bjt_rf_power", "GHz = 3; W = 250", "bjt_rf_power", "GHz = 3; W = 200"),
        ("sram_mos_1048576", "size = 4194304", "sram_mos_1048576", "size = 1048576"),
    ],
)
def test_beyond_a_model_only_as_a_marked_assumption(kind, stresses, nearest, at_limit):
    with pytest.raises(InputError, match=r"FIT.*activation energy.*assume = nearest") as refusal:
        predict(kind, "GF", 1, stresses=stresses)
    assert KINDS[nearest].label in str(refusal.value)
    result = predict(kind, "GF", 1, stresses=f"{stresses}; assume = nearest")
    limit = predict(nearest, "GF", 1, stresses=at_limit)
    assert result.rate == limit.rate
    assert any("only assumed" in text for text in warnings(result))
    assert sum(row[2] for row in result.inputs) > sum(row[2] for row in limit.inputs)


@pytest.mark.parametrize("kind", ["mmic_power", "gaas_fet_power", "bjt_rf_power"])
def test_a_power_amplifier_needs_its_own_temperature(kind):
    assert "left on parts count" in warnings(predict(kind, "GM", 1))[0]
    assert "default temperature" in warnings(predict(kind, "GM", 1, ambient=60))[0]
    assert not warnings(predict(kind, "GM", 1, rise=80))
    assert not warnings(predict(kind, "GM", 1, temperature=140))


def test_a_small_amplifier_warns_once_it_is_given_power():
    for kind, stresses in (("mmic_100", "use = over_100mW"), ("gaas_fet_small", "W = 1")):
        assert not warnings(predict(kind, "GM", 1))
        assert warnings(predict(kind, "GM", 1, stresses=stresses))


def test_a_kinds_own_temperature_factor_moves_a_typed_rate():
    mmic = math.exp(1.5 / K * (1 / 398 - 1 / 423))
    assert temperature_ratio("mmic_power", 125, 150) == pytest.approx(mmic)
    fet = math.exp(4485 * (1 / 398 - 1 / 423))
    assert temperature_ratio("gaas_fet_power", 125, 150, "GHz = 18") == pytest.approx(fet)
    aluminium = math.exp(5794 * (1 / 398 - 1 / 423))
    assert temperature_ratio("bjt_rf_power", 125, 150, "metal = aluminium") == pytest.approx(
        aluminium
    )
    assert temperature_ratio("memory_large", 55, 85) == temperature_ratio("prom_mos_16384", 55, 85)
    assert temperature_ratio("bjt", 0, 0) == temperature_ratio("bjt", 25, -40) == 1
    assert temperature_ratio("gan", 150, 200) is temperature_ratio("fuse", 25, 50) is None
    with pytest.raises(InputError, match="activation energy"):
        temperature_ratio("mmic_power", 200, 150)


def test_messages_follow_the_language_despite_the_cache():
    english = warnings(predict("mmic_power", "GM", 1))
    with language("uk"):
        assert warnings(predict("mmic_power", "GM", 1)) != english


@pytest.mark.parametrize("written", ["en", "uk"])
@pytest.mark.parametrize("read", ["en", "uk"])
def test_inputs_are_read_back_in_any_language(written, read):
    inputs = {"MHz": 3.579, "uF": 1e-7, "size": 1048576, "W": 0.125, "form": "3PST", "type": "led"}
    with language(written):
        text = stresses_text(inputs)
    with language(read):
        assert parse_stresses(text) == inputs
        assert parse_stresses("uF=0,1, pins=8") == {"uF": 0.1, "pins": 8}
