"""The publications' tables, for tests: `recomputed` is the right answer for each row."""

import json
from importlib import resources

import pytest

_TEXT = (resources.files("workbench.resources") / "reference/published.json").read_text("utf-8")
CASES = {case["id"]: case for case in json.loads(_TEXT)}


def each_row(case_id):
    """Parametrise a test with `at` (the row's label) and `expected`, over a whole case."""
    rows = CASES[case_id]["rows"]
    return pytest.mark.parametrize(
        ("at", "expected"),
        [(row["at"], row["recomputed"]) for row in rows],
        ids=[row["at"] for row in rows],
    )
