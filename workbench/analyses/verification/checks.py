"""Computes each row of a case, and judges it against the reference and the printed figure."""

import json
import math
from dataclasses import dataclass
from enum import Enum, auto
from importlib import resources
from typing import Any

from workbench.analyses.verification.cases import CASES, Case
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError


class Agreement(Enum):
    AGREES = auto()
    ERRATUM = auto()
    NOT_PRINTED = auto()
    DIFFERS = auto()


@dataclass(frozen=True, slots=True)
class CheckedRow:
    at: str
    printed: float | None
    reference: float
    computed: float
    verdict: Agreement

    @property
    def difference(self) -> float | None:
        """The printed figure's excess over the computed one, as a share of the latter."""
        if self.printed is None or not self.computed or not math.isfinite(self.computed):
            return None
        return (self.printed - self.computed) / abs(self.computed)


@dataclass(frozen=True, slots=True)
class CheckedCase:
    case: Case
    relative_tolerance: float
    absolute_tolerance: float
    rows: list[CheckedRow]

    def count(self, verdict: Agreement) -> int:
        return sum(row.verdict is verdict for row in self.rows)


def reference_cases() -> dict[str, Any]:
    file = resources.files("workbench.resources") / "reference" / "published.json"
    return {case["id"]: case for case in json.loads(file.read_text("utf-8"))}


def check_all() -> list[CheckedCase]:
    reference, checked = reference_cases(), []
    for done, case in enumerate(CASES):
        checkpoint(done / len(CASES))
        checked.append(check(case, reference[case.key]))
    return checked


def check(case: Case, reference: dict[str, Any]) -> CheckedCase:
    relative = reference["printed_rel_tolerance"]
    absolute = reference.get("printed_abs_tolerance", 0.0)
    rows = []
    for row in reference["rows"]:
        checkpoint()
        computed, printed = _computed(case, row["at"]), row.get("printed")
        if not math.isclose(computed, row["recomputed"], rel_tol=case.precision):
            verdict = Agreement.DIFFERS
        elif printed is None:
            verdict = Agreement.NOT_PRINTED
        elif row.get("erratum"):
            verdict = Agreement.ERRATUM
        elif abs(printed - computed) <= absolute + relative * abs(computed):
            verdict = Agreement.AGREES
        else:
            verdict = Agreement.DIFFERS
        rows.append(CheckedRow(row["at"], printed, row["recomputed"], computed, verdict))
    return CheckedCase(case, relative, absolute, rows)


def _computed(case: Case, at: str) -> float:
    try:
        return float(case.compute(at))
    except (InputError, ArithmeticError):
        # An engine that refuses a published setup fails that row, and the others go on.
        return math.nan
