"""Brings the raw data of an older study file up to the current format.

A new field with a default needs no step. Renaming, moving or reinterpreting one does: append a
function to `STEPS`, which raises the format version, and keep a sample file of the new format.
"""

from collections.abc import Callable, Sequence
from typing import Any

from workbench.study.storage.format_2 import with_plans

RawStudy = dict[str, Any]
Step = Callable[[RawStudy], RawStudy]

STEPS: tuple[Step, ...] = (with_plans,)
"""The first step turns format 1 into format 2, the second 2 into 3, and so on."""


def migrate(raw: RawStudy, version: int, steps: Sequence[Step] = STEPS) -> RawStudy:
    for step in steps[version - 1 :]:
        raw = step(raw)
    return raw
