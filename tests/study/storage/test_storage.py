import json
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.common.errors import InputError
from workbench.parts.part import Model, Part
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Settings, Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import migrations, study_file
from workbench.study.storage.study_file import dumps, load, loads, save

SAMPLE = Study(
    "Решітка «Зразок»",
    Settings(Model.EXDN, 0.95, 2000.0, 0.8),
    (
        Unit(
            "unit-1",
            "Module",
            (
                Part("Транзистор", 4, 1.38e-7, 0.2, 25000.0, 50000.0, 0.7),
                Part("Resistor", 12, unread=(("rate", "n/a"),)),
                Part("Supply", 1, module="unit-2"),
            ),
        ),
        Unit("unit-2", "Supply", law=TypedLaw("weibull", mean=2e5, shape=2.5)),
    ),
    (
        Array(
            "array-1",
            "Array",
            (ArrayLevel("Channel", 256, 25, "unit-1"),),
            Criteria(True, True, 20),
        ),
    ),
)


def with_parts(*parts):
    return Study(units=(Unit("unit-1", parts=parts),))


def test_a_study_comes_back_from_a_cyrillic_path(tmp_path):
    path = tmp_path / "дослідження.apaa"
    save(SAMPLE, path)
    assert load(path) == SAMPLE
    assert load(path).settings.model is Model.EXDN


@given(
    st.lists(
        st.builds(
            Part,
            name=st.text(),
            quantity=st.none() | st.integers(0, 10**9),
            rate=st.none() | st.floats(0, 1),
            unread=st.just(()) | st.tuples(st.tuples(st.just("cv"), st.text())),
        )
    )
)
def test_any_rows_come_back_exactly(parts):
    assert loads(dumps(with_parts(*parts))) == with_parts(*parts)


def test_a_row_takes_one_line_and_every_setting_is_written():
    text = dumps(with_parts(Part("Діод", 0, 1e-7)))
    assert '{"name": "Діод", "quantity": 0, "rate": 1e-07}' in map(str.strip, text.splitlines())
    assert list(json.loads(text)["settings"]) == [field.name for field in fields(Settings)]


def test_numpy_numbers_and_half_characters_are_saved(tmp_path):
    save(with_parts(Part("a\ud83d", np.int64(2), np.float64(1e-7))), tmp_path / "a.apaa")
    assert load(tmp_path / "a.apaa") == with_parts(Part("a\ufffd", 2, 1e-7))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_opens(tmp_path, encoding):
    (tmp_path / "a.apaa").write_bytes(dumps(SAMPLE).replace("\n", "\r\n").encode(encoding))
    assert load(tmp_path / "a.apaa") == SAMPLE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"quantity": 4', '"quantity": "4"', "unit-1 › parts › row 1 › quantity: A whole number"),
        ('"quantity": 4', '"quantity": true', "quantity: A whole number"),
        ('"quantity": 4', '"quantity": -4', "row 1 › quantity: The value must be at least 0"),
        ('"quantity": 4', '"quantity": ' + "9" * 5000, "quantity: A whole number"),
        ('"quantity": 4', '"qantity": 4', "qantity: This key is unknown"),
        ('"quantity": 4', '"quantity": 4, "quantity": 5', "Транзистор.*“quantity” is given twice"),
        ('"quantity": 4', '"quantity" 4', r"damaged at line \d+, column \d+"),
        ("1.38e-07", "NaN", "rate: The value must be a finite"),
        ("1.38e-07", "-Infinity", "rate: The value must be a finite"),
        ("1.38e-07", "1e999", "rate: The value must be a finite"),
        ("1.38e-07", "[" * 100_000, "nested too deeply"),
        ("1.38e-07", "[" * 400 + "]" * 400, "nested too deeply"),
        ('"gamma": 0.95', '"gamma": null', "settings › gamma: A number is needed, not null"),
        ('"ExDN"', '"DN"', 'model: "DN" is not one of the choices: "E", "ExW", "ExDN"'),
        ('"weibull"', '"normal"', "unit-2 › law › family: .* not one of the choices"),
        ('"id": "unit-2"', '"id": "unit-1"', "units › unit-1: Two items have this id"),
        ('"id": "unit-2",', "", "units › row 2 › id: A value is needed"),
        ('"title"', '"extra": 1, "title"', "extra: This key is unknown"),
        ('"Resistor"', r'"\ud800"', "half of a character"),
        ('"version": ', '"version": 9', "newer APAA Workbench"),
        ('"version": ', '"version": -', "format version"),
        ("apaa-study", "other", "not a study"),
    ],
    ids=lambda text: text[:24],
)
def test_a_damaged_file_is_refused_with_its_cause_and_left_alone(tmp_path, old, new, message):
    path = tmp_path / "bad.apaa"
    content = dumps(SAMPLE).replace(old, new).encode()
    path.write_bytes(content)
    with pytest.raises(InputError, match=f"bad.apaa.*{message}"):
        load(path)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[1]", "not a study"),
        (b"name;quantity\n", "not a study"),
        (b"PK\x03\x04\xff\xfe", "not a study"),
        (dumps(SAMPLE).encode("cp1251"), "Line 4 is not in UTF-8"),
    ],
    ids=["empty", "json", "csv", "zip", "cp1251"],
)
def test_a_foreign_file_is_refused(tmp_path, content, message):
    (tmp_path / "a.apaa").write_bytes(content)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "a.apaa")


def test_a_file_cut_anywhere_is_refused():
    text = dumps(SAMPLE).rstrip()
    for length in range(30, len(text)):
        with pytest.raises(InputError, match="ends before the study does"):
            loads(text[:length])


def test_a_study_that_would_not_open_never_replaces_a_good_file(tmp_path):
    path = tmp_path / "a.apaa"
    save(SAMPLE, path)
    with pytest.raises(InputError, match="Cannot write") as refusal:
        save(replace(SAMPLE, settings=Settings(gamma=1.0)), path)
    assert refusal.value.place == ("settings", "gamma")
    assert load(path) == SAMPLE


def test_migrations_run_in_order_from_the_version_of_the_file(monkeypatch):
    steps = (
        lambda raw: {"heading": raw["caption"] + " 2"},
        lambda raw: {"title": raw["heading"] + " 3"},
    )
    monkeypatch.setattr(migrations, "STEPS", steps)
    monkeypatch.setattr(study_file, "FORMAT_VERSION", 3)

    def title(version, key):
        return loads(json.dumps({"format": "apaa-study", "version": version, key: "A"})).title

    assert [title(1, "caption"), title(2, "heading"), title(3, "title")] == ["A 2 3", "A 3", "A"]
    with pytest.raises(InputError, match="does not follow format 1"):
        title(1, "title")


@pytest.mark.parametrize("row", [0, 1, 500, 501, 1199])
@pytest.mark.parametrize("bad", ["-1", '"many"'])
def test_a_bad_value_in_a_long_table_is_named_by_its_row(row, bad):
    parts = tuple(Part(f"Part {at}", 7777 if at == row else 1) for at in range(1200))
    study = Study(units=(Unit("unit-1"), Unit("unit-2", parts=parts)))
    assert loads(dumps(study)) == study
    with pytest.raises(InputError) as refusal:
        loads(dumps(study).replace("7777", bad))
    assert refusal.value.place == ("units", "unit-2", "parts", row, "quantity")
