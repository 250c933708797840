"""Figures that the program has supplied, and that the user has neither confirmed nor replaced."""

from collections.abc import Iterable
from dataclasses import replace

from workbench.common.errors import Place
from workbench.common.places import exists, value_at
from workbench.study.editing.inputs import is_in_use
from workbench.study.schema.study import AssumedFigure, Study


def assumed_places(study: Study) -> list[Place]:
    """Those that the study still holds and reads."""
    return [
        each.input
        for each in study.assumed
        if exists(study, each.input)
        and value_at(study, each.input) == each.value
        and is_in_use(study, each.input)
    ]


def with_assumed(study: Study, places: Iterable[Place]) -> Study:
    marks = (AssumedFigure(place, value_at(study, place)) for place in places)
    return replace(study, assumed=(*study.assumed, *marks))


def confirmed(study: Study, places: Iterable[Place]) -> Study:
    chosen = set(places)
    return replace(study, assumed=tuple(each for each in study.assumed if each.input not in chosen))
