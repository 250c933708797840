"""The one model under which requirements are judged and spares are counted."""

from collections.abc import Iterator

from workbench.analyses.section import Method
from workbench.i18n import _
from workbench.parts.part import Model
from workbench.study.document import Study
from workbench.study.stations import System
from workbench.study.system_laws import is_simulated
from workbench.study.unit_laws import models_of


def design_model(study: Study) -> Model | None:
    """None when every law is typed, and so the same under all the models."""
    return study.settings.model if study.settings.model in models_of(study) else None


def method_of(study: Study, system: System) -> Method:
    return Method.SIMULATED if is_simulated(study, system, design_model(study)) else Method.EXACT


def model_statements(study: Study, system: System) -> Iterator[str]:
    if (model := design_model(study)) is not None:
        yield _("Parts lists follow the design model, {model}.").format(model=model.label)
    if method_of(study, system) is Method.SIMULATED:
        yield _(
            "The PFO of “{name}” is simulated, so these results carry its sampling error. "
            "Leave a margin for it."
        ).format(name=system.name)
