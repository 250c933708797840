"""The one model under which requirements are judged and spares are counted."""

from collections.abc import Iterator

from workbench.analyses.core.section import Method, Statement, assumption
from workbench.analyses.life.methods import method_of
from workbench.arrays.tree import Tree
from workbench.common.i18n import _
from workbench.parts.part import Model
from workbench.study.building.system_laws import trees_of
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def design_model(study: Study) -> Model | None:
    """None when every law is typed, and so the same under all the models."""
    return study.settings.model if study.settings.model in models_of(study) else None


def design_trees(study: Study, system: System) -> Iterator[Tree]:
    return trees_of(study, system, design_model(study))


def model_statements(
    study: Study, system: System, *, has_margin: bool = False
) -> Iterator[Statement]:
    """With `has_margin`, the results are needed values that allow for a simulation's error."""
    if (model := design_model(study)) is not None:
        yield assumption(
            _("Parts lists follow the design model, {model}.").format(model=model.label),
            is_study_wide=True,
        )
    method = method_of(*design_trees(study, system))
    if method is Method.SIMULATED and has_margin:
        yield assumption(
            _(
                "The PFO of “{name}” is simulated. Each needed value allows for the error, which "
                "is the half-width of a 95 % interval, and so has a little to spare."
            ).format(name=system.name)
        )
    elif method is Method.SIMULATED:
        yield assumption(
            _(
                "The PFO of “{name}” is simulated, so these results carry its sampling error. "
                "Leave a margin for it."
            ).format(name=system.name)
        )
    elif method is Method.APPROXIMATION:
        yield assumption(
            _(
                "The PFO of “{name}” rests on the subarray approximation, so these results are "
                "approximate."
            ).format(name=system.name)
        )
