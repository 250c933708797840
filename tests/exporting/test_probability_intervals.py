"""No simulated probability is shown with an interval that passes 0 or 1."""

import re
from dataclasses import replace

import pytest
from array_studies import study_of
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from workbench.analyses.core.section import Column, Table, Value
from workbench.analyses.what_if import UNCERTAINTY
from workbench.common.measures import PERCENT
from workbench.common.places import with_value
from workbench.exporting.presentation import value_text, with_errors_cut_off, with_errors_joined
from workbench.exporting.workbook.book import write_workbook
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.uncertainties import ErrorFactor, Uncertainties


def chance(number, error):
    return Value("", "", number, PERCENT, error=error, is_probability=True)


def plain(text):
    return " ".join(text.split())


def sure_study(mean_life=1.0):
    study = study_of((4, 1, {"module": 1e-5}), by_levels=True)
    study = with_value(study, ("arrays", "a", "requirements"), Requirements(mean_life=mean_life))
    factors = (ErrorFactor(study.units[0].place, 2.0),)
    return replace(study, uncertainties=Uncertainties(factors, draws=100))


@pytest.mark.parametrize(
    ("mean_life", "text"), [(1.0, "100.0 (96.3 … 100) %"), (1e9, "0.0 (0 … 3.7) %")]
)
def test_draws_that_all_agree_give_wilsons_interval(mean_life, text):
    (job,) = UNCERTAINTY.jobs(sure_study(mean_life))
    section = job.run()
    value = section.value("chance_all")
    assert plain(value_text(value)) == text  # z²/(n + z²) is 3.7 %
    assert text in plain(section.statements[0])
    assert 0 <= value.interval[0] < value.interval[1] <= 1


def test_the_workbook_gives_the_ends_in_place_of_the_error(tmp_path):
    (job,) = UNCERTAINTY.jobs(sure_study())
    write_workbook("", [job.run()], tmp_path / "results.xlsx")
    sheets = load_workbook(tmp_path / "results.xlsx")
    rows = [plain(" ".join(map(str, row))) for sheet in sheets for row in sheet.values]
    chances = [row for row in rows if row.startswith("Chance to meet all")]
    assert len(chances) == 2
    assert all("96.3 … 100" in row and "±" not in row and "3.69" not in row for row in chances)


@given(st.floats(0, 1), st.floats(2e-6, 0.9))
def test_what_is_written_stays_within_the_bounds(number, error):
    text = value_text(chance(number, error), with_unit=False)
    middle, *rest = (round(float(each) * 1e9) for each in re.findall(r"[\d.]+", text))
    low, high = (middle - rest[0], middle + rest[0]) if "±" in text else rest
    assert "−" not in text
    assert 0 <= low <= middle <= high <= 100 * 10**9


def test_rounding_up_does_not_pass_the_bound():
    assert "±" not in value_text(chance(0.9995551, 0.0004449 + 2e-7))
    assert plain(value_text(chance(0.5, 0.049))) == "(50.0 ± 4.9) %"


def test_a_table_of_probabilities():
    columns = [Column("p", "P"), Column("e", "±", is_error=True, is_probability=True)]
    table = Table("t", "T", columns, [[0.999, 0.002], [0.9, 0.002]])
    joined = [plain(text) for text in with_errors_joined(table).column("p")]
    assert joined == ["0.9990 (0.9970 … 1)", "0.9000 ± 0.0020"]
    cut, whole = with_errors_cut_off(table).column("e")
    assert (plain(cut), whole) == ("0.997 … 1", 0.002)
