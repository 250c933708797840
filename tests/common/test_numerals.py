from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.common.errors import InputError
from workbench.common.field_specs import Number
from workbench.common.i18n import language
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT
from workbench.common.numerals import (
    format_exact,
    format_number,
    format_quantity,
    format_with_error,
    parse_number,
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0,138", "0.138"),
        ("0.138", "0.138"),
        (" 1 200,5 ", "1200.5"),
        ("1,200.5", "1200.5"),
        ("1.200.000", "1200000"),
        ("1,2E-7", "1.2e-7"),
        ("0,12·10⁻⁶", "1.2e-7"),
        ("3*10^-6", "3e-6"),
        ("10⁶", "1e6"),
        ("−5", "-5"),
    ],
)
def test_spellings(text, expected):
    assert parse_number(text) == Decimal(expected)


@pytest.mark.parametrize("text", ["", "abc", "1 2", "1,2,3", "nan", "inf", "1e999", "3x4", "1-2"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_comma_before_three_digits_is_never_guessed():
    with pytest.raises(InputError, match=r"100000 or 100\.000"):
        parse_number("100,000")
    with language("uk"):
        assert parse_number("1,125") == Decimal("1.125")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (32919.38, "32 919"),
        (0.99999712, "0.9999971"),
        (1.5e-9, "1.5·10⁻⁹"),
        (None, "—"),
        (1 - 2e-12, "1 − 2·10⁻¹²"),
    ],
)
def test_results_are_rounded_for_reading(value, expected):
    assert format_number(value).replace("\xa0", " ") == expected


def test_a_rate_shows_one_power_of_ten():
    assert format_quantity(2.714e-6, PER_MILLION_HOURS) == "2.714·10⁻⁶/h"
    assert format_quantity(2e-15, PER_MILLION_HOURS) == "2·10⁻¹⁵\xa01/h"


@given(
    st.decimals("0.000001", "1000000", places=6),
    st.sampled_from([HOURS, PERCENT, PER_MILLION_HOURS]),
    st.sampled_from(["en", "uk"]),
)
def test_an_input_shown_and_typed_back_is_unchanged(typed, measure, code):
    stored = measure.stored(typed)
    with language(code):
        assert Number("", measure).parse(format_exact(stored, measure)) == stored


def test_a_simulated_figure_is_rounded_with_its_error():
    assert format_with_error(0.99620004, 1.7e-5, PERCENT) == "99.6200 ± 0.0017"
    assert format_with_error(1234.56, 120.0) == "1235 ± 120"
