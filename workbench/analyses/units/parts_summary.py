"""A bare parts list under the three models, as `apaa parts` gives it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from workbench.analyses.core.job import Job
from workbench.analyses.core.section import Section
from workbench.analyses.life.life_results import gamma_key
from workbench.analyses.units.parts_notices import row_notices
from workbench.analyses.units.unit_life import module_section
from workbench.common.caches import collector_paused
from workbench.common.i18n import _
from workbench.common.notices import Notice
from workbench.parts.conditions import AS_STATED, Conditions
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.prediction import Prediction
from workbench.parts.part import Model, Part
from workbench.parts.rates import row_rate
from workbench.study.building.unit_laws import row_fits
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_GAMMAS = (0.9, 0.95, 0.98, 0.99)


@collector_paused()
def unit_section(unit: Unit, inner: Sequence[Unit] = ()) -> Section:
    """`inner` holds the modules that its rows stand for, however deep."""
    study = Study(units=(unit, *inner))
    return Job("parts", unit.name, (), module_section, (study, unit, False)).run()


def parts_section(
    parts: Sequence[Part], name: str = "", conditions: Conditions = AS_STATED
) -> Section:
    """A row's notices have the place ("units", "parts", "parts", row, field)."""
    return unit_section(Unit("parts", name, tuple(parts), conditions=conditions))


def parts_summary(
    parts: Sequence[Part], name: str = "", conditions: Conditions = AS_STATED
) -> dict[str, Any]:
    return unit_summary(Unit("parts", name, tuple(parts), conditions=conditions))


def unit_summary(unit: Unit, inner: Sequence[Unit] = ()) -> dict[str, Any]:
    section = unit_section(unit, inner)
    models = {model.value: _model_summary(section, model) for model in Model}
    places = {each.id: at for at, each in enumerate(inner)}

    def rows(of: Unit) -> list[dict[str, Any]]:
        return [
            _part_summary(part, of.conditions)
            | ({"module": places.get(part.module)} if part.module else {})
            for part in of.parts
        ]

    summary = {
        "parts": rows(unit),
        "total_quantity": _pieces(Study(units=(unit, *inner)), unit),
        "models": models if any(models.values()) else None,
        "warnings": [notice.text for notice in (*section.notices, *inner_notices(unit, inner))],
    }
    if inner:
        summary["modules"] = [{"name": each.name, "parts": rows(each)} for each in inner]
    return summary


def inner_notices(unit: Unit, inner: Sequence[Unit]) -> Iterator[Notice]:
    """What is wrong in the rows of the inner modules, which have no section here."""
    study = Study(units=(unit, *inner))
    for each in inner:
        for notice in row_notices(each, row_fits(study, each)):
            text = _("“{unit}”: {problem}").format(unit=each.name, problem=notice.text)
            yield Notice(notice.severity, text)


def _pieces(study: Study, unit: Unit) -> int:
    """An inner module counts as its parts, and one with a typed law as one piece."""
    counts: dict[str | None, int] = {}
    for each in sorted(study.units, key=lambda each: study.nesting.get(each.id, 0)):
        if each.law is None:
            counts[each.id] = sum(
                ((part.quantity or 0) + (part.reserve or 0) * part.has_reserve)
                * counts.get(part.module, 1)
                for part in each.parts
            )
    return counts[unit.id]


def _part_summary(part: Part, conditions: Conditions) -> dict[str, Any]:
    in_use = row_rate(part, conditions)
    return {
        "name": part.name,
        "quantity": part.quantity,
        "rate": in_use.mean,
        "kind": part.kind or None,
        "certainty": part.certainty,
        "source": _source(part, in_use.prediction) or None,
    }


def _source(part: Part, prediction: Prediction | None) -> str:
    if prediction is None:
        return part.source
    if part.kind == NOT_COUNTED:
        return KINDS[NOT_COUNTED].label
    method = _("parts count") if prediction.method == "count" else _("part stress")
    return f"MIL-HDBK-217F, {prediction.section}, {method}"


def _model_summary(section: Section, model: Model) -> dict[str, Any] | None:
    """None if the model is refused, or if nothing in the list can fail."""
    lives = {value.key: value.number for value in section.values if value.model is model}
    table = section.table("calibration")
    if table is None or not math.isfinite(lives.get("mean_life") or math.inf):
        return None
    return {
        "mean_life": lives["mean_life"],
        "gamma_life": {str(gamma): lives[gamma_key(gamma)] for gamma in _GAMMAS},
        "influence": [100 * float(share or 0) for share in table.column(f"influence_{model}")],
    }
