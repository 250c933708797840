"""Life data and logs as samples."""

import math
from collections.abc import Sequence

import numpy as np

from workbench.analyses.core.row_notices import in_row, unread_cells
from workbench.common.notices import Notice, Severity
from workbench.field_data.fitting_sample import Sample
from workbench.field_data.history import History
from workbench.study.schema.life_data import LifeData, LifeRow


def row_problems(data: LifeData) -> list[Notice]:
    table = (*data.place, "rows")
    problems = list(unread_cells(table, data.rows))
    for index, row in enumerate(data.rows):
        if not row.unread and (problem := row.problem()):
            field, cause = problem
            problems.append(in_row(Notice(Severity.ERROR, cause, (field,)), table, index, row))
    return problems


def sample_of_rows(rows: Sequence[LifeRow]) -> Sample:
    """The rows must be free of problems."""
    records = [
        (
            row.time if row.since is None else row.since,
            row.time if row.status == "failed" else math.inf,
            row.count or 1,
            row.entry or 0,
        )
        for row in rows
        if row.time is not None
    ]
    return Sample.between(*np.array(records, dtype=float).reshape(-1, 4).T)


def sample_of_history(history: History, now: float) -> Sample:
    lives = np.array(history.lives, dtype=float)
    ages, counts = history.survivors(now)
    return Sample.between(
        np.concatenate([lives, ages]),
        np.concatenate([lives, np.full(ages.size, np.inf)]),
        np.concatenate([np.ones(lives.size), counts]),
    )
