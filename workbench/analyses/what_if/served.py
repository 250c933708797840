"""The indices in service as the what-ifs follow them: quickly, and each with its error."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.analysis import with_excerpt
from workbench.analyses.core.section import Value
from workbench.analyses.in_service import is_assessed
from workbench.analyses.in_service.assessment import Assessment, assessment_of
from workbench.analyses.in_service.values import index_labels, is_required_in_service
from workbench.common.cancellation import without_progress
from workbench.common.i18n import N_
from workbench.common.measures import HOURS
from workbench.simulation.in_service import Effort
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

MAIN_INDICES = ("mtbf", "restoration", "availability", "utilisation", "survival", "readiness")
# For wherever the mission time is not the same throughout.
LABELS_WITHOUT_TIME = {
    "survival": N_("PFO in service, at the worst moment"),
    "mean_survival": N_("PFO in service, on average"),
    "readiness": N_("Operational readiness"),
}


def is_served(study: Study, system: System) -> bool:
    """It is assessed in service, or its station is."""
    return is_assessed(study, system) or is_assessed(study, study.plan_owner(system))


def full_assessment(study: Study, system: System) -> Assessment:
    """The verdict's own. With nothing required, the plan's long check would change no figure."""
    excerpt, own = with_excerpt(study, system)
    if not is_required_in_service(own.requirements):
        own = replace(own, plan=replace(own.plan, is_checked=False))
    with without_progress():
        return assessment_of(excerpt, own)


def quick_index(study: Study, system: System, key: str) -> Value | None:
    """It carries its error even where a formula gives it. None if there is no such index."""
    excerpt, own = with_excerpt(study, system)
    # A requirement in doubt would change the method, and put a step into the curve just there.
    free = replace(own, requirements=Requirements(mission=own.requirements.mission))
    with without_progress():
        found = assessment_of(excerpt, free, Effort.QUICK)
    indices = found.indices
    for value in found.judged(own.requirements):
        if value.key == key:
            if key == "wait" or not value.is_known:
                return value
            return replace(value, error=getattr(indices, key).error or None)
    # The section leaves these out where there is no wait, or too few failures for a worst year.
    absent = {"wait": 0.0, "worst_year_mtbf": None}
    if key not in absent:
        return None
    return Value(key, index_labels(indices.terms.mission)[key], absent[key], HOURS)


def leading_index(values: Sequence[Value]) -> str:
    """The first that is missed, or else the first that is required, or else the MTBF."""
    required = [value for value in values if value.requirement and value.is_known]
    return next((value.key for value in sorted(required, key=lambda v: not v.is_missed)), "mtbf")
