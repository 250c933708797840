"""The module of the thesis's table 2.1, and small studies made of it."""

from dataclasses import replace

from workbench.common.places import with_value
from workbench.study.storage.examples import example

STUDY = example("array-256")
MODULE = STUDY.units[0]
PARTS = MODULE.parts


def with_array(total, allowed):
    level = replace(STUDY.arrays[0].levels[0], count=total, allowed=allowed)
    return with_value(STUDY, ("arrays", "array-1", "levels"), (level,))
