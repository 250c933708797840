"""The section that holds a system's results against what is required of it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Section, Value, explanation, finding, invitation
from workbench.analyses.in_service.assessment import assessment_of
from workbench.analyses.in_service.other_plans import ArrayCase, required_values
from workbench.analyses.in_service.values import is_required_in_service, required_in_service
from workbench.analyses.life.design_model import design_model, model_statements
from workbench.analyses.life.life_results import (
    Life,
    by_model,
    gamma_label,
    survival_label,
    time_axis,
)
from workbench.analyses.life.methods import marked_lives
from workbench.arrays.allocation import LifeRequirement
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.laws import Law
from workbench.study.building.system_laws import system_law
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def life_requirements_of(required: Requirements) -> dict[LifeRequirement, str]:
    """Each requirement that is entered, with its name."""
    requirements = {}
    if required.mean_life is not None:
        requirements[LifeRequirement(required.mean_life)] = _("MTTF")
    if required.gamma_life is not None:
        requirements[LifeRequirement(required.gamma_life, required.gamma)] = gamma_label(
            required.gamma
        )
    if required.survival is not None:
        requirements[LifeRequirement(required.time, required.survival)] = survival_label(
            required.time
        )
    return requirements


def has_requirements(system: System) -> bool:
    asked = system.requirements
    return bool(life_requirements_of(asked)) or is_required_in_service(asked)


def requirements_section(study: Study, system: System, others: Sequence[ArrayCase] = ()) -> Section:
    if not has_requirements(system):
        text = _("Nothing is required of “{name}” yet. Enter a requirement in service or from new.")
        fact = _("Nothing is required.")
        return Section(statements=[invitation(text.format(name=system.name), fact)])
    model = design_model(study)
    law = system_law(study, system, model)
    notices = by_model(models_of(study), lambda each: system_law(study, system, each)).notices
    values, charts = _in_service(study, system, others, notices), []
    if life_requirements_of(system.requirements):
        life = Life({model: law}, study.settings, system.name, system.requirements)
        required = [value for value in life.values() if value.requirement]
        values += marked_lives(required, study, system, {model: law})
        charts = _charts(system, law, life)
    statements = [finding(_conclusion(system, values, is_faulty=bool(notices)))]
    if any(value.requirement and value.requirement.is_probability for value in values):
        text = _("The margin of a probability is the unused share of its allowed shortfall from 1.")
        statements.append(explanation(text))
    return Section(
        values=values,
        charts=charts,
        notices=notices,
        statements=[*statements, *model_statements(study, system)],
    )


def _in_service(
    study: Study, system: System, others: Sequence[ArrayCase], notices: list[Notice]
) -> list[Value]:
    """A refusal goes to `notices`, so that it does not hide the lives from new."""
    values = list(required_in_service(study, system))
    if values:
        try:
            found = assessment_of(study, system)
            values = [*(found.value(each.key) for each in values), *required_values(others)]
        except InputError as error:
            notices.append(Notice(Severity.ERROR, str(error), error.place))
    # The PFO from new has the key "survival" too.
    return [replace(each, key=f"{each.key}_in_service") for each in values]


def _conclusion(system: System, values: Sequence[Value], is_faulty: bool) -> str:
    missed = [value.label for value in values if value.is_missed]
    open_ones = [value.label for value in values if not (value.is_missed or value.is_confirmed)]
    if missed:
        text = _("“{name}” does not meet its requirements.")
    elif open_ones or is_faulty:
        text = _("It is not confirmed that “{name}” meets its requirements.")
    else:
        text = _("“{name}” meets all its requirements.")
    sentences = [text.format(name=system.name)]
    if missed:
        sentences.append(_("Not met: {missed}.").format(missed="; ".join(missed)))
    if open_ones:
        sentences.append(_("Not confirmed: {indices}.").format(indices="; ".join(open_ones)))
    return " ".join(sentences)


def _charts(system: System, law: Law, life: Life) -> list[Chart]:
    times = life.times()
    if times is None:
        return []
    curves = [Curve(system.name, times, law.survival(times))]
    guides = []
    for look, (requirement, label) in enumerate(
        life_requirements_of(system.requirements).items(), start=1
    ):
        name = _("Required: {requirement}").format(requirement=label)
        if requirement.survival is None:
            guides.append(
                Guide(name, "x", requirement.time, (*system.place, "requirements", "mean_life"))
            )
        else:
            x, y = np.array([requirement.time]), np.array([requirement.survival])
            curves.append(Curve(name, x, y, look, "points"))
    title = _("PFO against the requirements")
    # A requirement far beyond the array's life must still be in the picture.
    end = max(
        float(times[-1]),
        *(1.02 * requirement.time for requirement in life_requirements_of(system.requirements)),
    )
    across = replace(time_axis(), limits=(0, end))
    return [Chart("requirements", title, _("PFO"), across, Axis(_("PFO")), curves, guides)]
