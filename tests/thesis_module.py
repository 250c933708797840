"""The module of the thesis's table 2.1, and small studies made of it."""

from dataclasses import replace

from workbench.study.examples import example
from workbench.study.places import with_value

STUDY = example("array-256")
MODULE = STUDY.units[0]
PARTS = MODULE.parts


def with_array(total, allowed):
    level = replace(STUDY.arrays[0].levels[0], count=total, allowed=allowed)
    return with_value(STUDY, ("arrays", "array-1", "levels"), (level,))
