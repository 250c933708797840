"""The maintenance strategies, simulated side by side."""

from dataclasses import replace

from workbench.analyses.comparison.in_note import tell_comparison
from workbench.analyses.comparison.section import comparison_section
from workbench.analyses.core.analysis import Analysis, AnalysisPage, InNote, Publication
from workbench.analyses.core.job import Pace
from workbench.common.i18n import N_
from workbench.study.building.array_laws import aperture_in_criteria
from workbench.study.schema.arrays import Array
from workbench.study.schema.requirements import Spares
from workbench.study.schema.study import Settings, Study


def _inputs(study: Study, array: Array) -> tuple[Study, Array]:
    """A run takes a while, so it must outlive the edits that have no bearing on it."""
    excerpt, array = study.excerpt(array.id), array.under(study.plan_owner(array).plan)
    waits = any(each.replaced == "at_once" for each in array.plan.types)
    read = Array(
        array.id,
        array.name,
        array.levels,
        array.criteria,
        array.two_paths,
        aperture=aperture_in_criteria(array),
        spares=array.spares if waits or array.spares.is_joint else Spares(),
        plan=array.plan,
        strategy=array.strategy,
        comparison=replace(array.comparison, simulate=False),
    )
    settings = Settings(model=study.settings.model, default_cv=study.settings.default_cv)
    arrays = tuple(read if each.id == array.id else each for each in excerpt.arrays)
    return replace(excerpt, settings=settings, arrays=arrays), read


COMPARISON = Analysis(
    "comparison",
    N_("strategies by simulation"),
    ("arrays",),
    comparison_section,
    inputs=_inputs,
    pace=Pace.ON_REQUEST,
    is_exported=lambda _study, array: array.comparison.simulate,
    page=AnalysisPage(
        "comparison",
        N_("Strategies compared"),
        "comparison",
        purpose=N_(
            "Simulates the array under each strategy of service, to choose one for the plan."
        ),
    ),
    note=InNote("simulation", tell=tell_comparison, sources=(Publication.MAINTENANCE_PAPER,)),
)
ANALYSES = (COMPARISON,)
