import copy
import math
import re
from dataclasses import replace

import pytest
from published import CASES as PUBLISHED

from workbench.analyses.verification import has_differences, labels, verification_sections
from workbench.analyses.verification.cases import CASES
from workbench.analyses.verification.checks import Agreement, check
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.errors import InputError
from workbench.laws.numerics import binomial

BY_KEY = {case.key: case for case in CASES}


@pytest.fixture(scope="module")
def sections():
    return {section.key.partition(":")[2]: section for section in verification_sections()}


def test_a_summary_leads_every_case(sections):
    assert list(sections) == ["", *PUBLISHED]
    assert sections[""].table("cases").column("errata") == [
        sum("erratum" in row for row in case["rows"]) for case in PUBLISHED.values()
    ]
    assert not has_differences(list(sections.values()))


@pytest.mark.parametrize("key", PUBLISHED)
def test_every_row_is_computed_and_judged(sections, key):
    rows, table = PUBLISHED[key]["rows"], sections[key].table("rows")
    expected = [row["recomputed"] for row in rows]
    assert table.column("computed") == pytest.approx(expected, rel=1e-5, abs=0)
    assert table.column("printed") == [row.get("printed") for row in rows]
    assert [verdict.split(",")[0] for verdict in table.column("verdict")] == [
        "printed otherwise" if "erratum" in row else "agrees" if "printed" in row else "not printed"
        for row in rows
    ]
    assert table.marked == [at for at, row in enumerate(rows) if "erratum" in row]
    assert len(set(table.column("row"))) == len(rows)


def test_a_figure_printed_otherwise_has_its_cause_or_says_that_it_is_unknown(sections):
    row = sections["adequacy"].table("rows").rows[0]
    assert row[3] == pytest.approx(2842 / 2742.424 - 1, abs=1e-4)
    assert row[4] == "printed otherwise, cause unknown"
    assert "0.04228" in sections["module-life"].statements[1]


def test_every_word_of_a_label_is_translated(monkeypatch):
    monkeypatch.setattr(labels, "_", lambda _text: "")
    shown = " ".join(labels.row_label(row["at"]) for c in PUBLISHED.values() for row in c["rows"])
    assert set(re.findall("[A-Za-z]{2,}", shown)) == {"DN", "GE", "MIX", "mG", "mS"}


def test_a_perturbed_engine_is_caught_even_in_an_erratum(monkeypatch):
    tails = binomial.tails

    def perturbed(*arguments):
        log_p, *rest = tails(*arguments)
        return log_p - 1e-5, *rest

    monkeypatch.setattr(binomial, "tails", perturbed)
    checked = check(BY_KEY["five-laws-survival"], PUBLISHED["five-laws-survival"])
    assert checked.count(Agreement.ERRATUM) == 0
    assert checked.count(Agreement.DIFFERS) > 50


@pytest.mark.parametrize("key", PUBLISHED)
def test_the_reference_value_is_never_the_answer(key):
    reference = copy.deepcopy(PUBLISHED[key])
    del reference["rows"][1:]
    reference["rows"][0]["recomputed"] *= 1.0001
    assert check(BY_KEY[key], reference).count(Agreement.DIFFERS) == 1


def test_a_printed_departure_that_is_not_listed_differs():
    reference = copy.deepcopy(PUBLISHED["adequacy"])
    del reference["rows"][0]["erratum"]
    assert check(BY_KEY["adequacy"], reference).rows[0].verdict is Agreement.DIFFERS


def refuse(_at):
    raise InputError("No.")


@pytest.mark.parametrize("compute", [refuse, lambda _at: math.nan, lambda _at: math.inf])
def test_no_answer_differs(compute):
    checked = check(replace(BY_KEY["adequacy"], compute=compute), PUBLISHED["adequacy"])
    assert {(row.verdict, row.difference) for row in checked.rows} == {(Agreement.DIFFERS, None)}


def test_it_reports_progress_and_can_be_stopped():
    def stop_early(done):
        if done and 0.05 < done < 0.1:
            raise CancelledError

    with reporting_to(stop_early), pytest.raises(CancelledError):
        verification_sections()
