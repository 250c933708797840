"""A bare parts list under the three models, as `apaa parts` gives it."""

import math
from collections.abc import Sequence
from typing import Any

from workbench.analyses.core.job import Job
from workbench.analyses.core.section import Section
from workbench.analyses.life.life_results import gamma_key
from workbench.analyses.units.unit_life import module_section
from workbench.common.caches import collector_paused
from workbench.parts.part import Model, Part
from workbench.parts.rates import operating_rate
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_GAMMAS = (0.9, 0.95, 0.98, 0.99)


@collector_paused()
def parts_section(parts: Sequence[Part], name: str = "") -> Section:
    """A row's notices have the place ("units", "parts", "parts", row, field)."""
    unit = Unit("parts", name, tuple(parts))
    return Job("parts", name, (), module_section, (Study(units=(unit,)), unit, False)).run()


def parts_summary(parts: Sequence[Part], name: str = "") -> dict[str, Any]:
    section = parts_section(parts, name)
    models = {model.value: _model_summary(section, model) for model in Model}
    return {
        "parts": [
            {"name": p.name, "quantity": p.quantity, "rate": operating_rate(p)} for p in parts
        ],
        "total_quantity": sum(part.quantity or 0 for part in parts),
        "models": models if any(models.values()) else None,
        "warnings": [notice.text for notice in section.notices],
    }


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
