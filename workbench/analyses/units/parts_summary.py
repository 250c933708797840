"""A bare parts list under the three models, as `apaa parts` gives it."""

import math
from collections.abc import Sequence
from typing import Any

from workbench.analyses.core.job import Job
from workbench.analyses.core.section import Section
from workbench.analyses.life.life_results import gamma_key
from workbench.analyses.units.unit_life import module_section
from workbench.common.caches import collector_paused
from workbench.common.i18n import _
from workbench.parts.conditions import AS_STATED, Conditions
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.prediction import Prediction
from workbench.parts.part import Model, Part
from workbench.parts.rates import row_rate
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_GAMMAS = (0.9, 0.95, 0.98, 0.99)


@collector_paused()
def parts_section(
    parts: Sequence[Part], name: str = "", conditions: Conditions = AS_STATED
) -> Section:
    """A row's notices have the place ("units", "parts", "parts", row, field)."""
    unit = Unit("parts", name, tuple(parts), conditions=conditions)
    return Job("parts", name, (), module_section, (Study(units=(unit,)), unit, False)).run()


def parts_summary(
    parts: Sequence[Part], name: str = "", conditions: Conditions = AS_STATED
) -> dict[str, Any]:
    section = parts_section(parts, name, conditions)
    models = {model.value: _model_summary(section, model) for model in Model}
    return {
        "parts": [_part_summary(part, conditions) for part in parts],
        "total_quantity": sum(part.quantity or 0 for part in parts),
        "models": models if any(models.values()) else None,
        "warnings": [notice.text for notice in section.notices],
    }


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
