"""What is required of the life of an array or a station from new."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import unchecked
from workbench.analyses.core.section import Value
from workbench.analyses.life.life_results import from_new, gamma_key, gamma_label, survival_label
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PLAIN
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def required_lives(_study: Study, system: System) -> Iterator[Value]:
    asked = system.requirements
    return unchecked(
        (gamma_key(asked.gamma), from_new(gamma_label(asked.gamma)), asked.gamma_life, HOURS),
        ("mean_life", from_new(_("MTTF")), asked.mean_life, HOURS),
        ("survival", from_new(survival_label(asked.time)), asked.survival, PLAIN),
    )
