"""The section that holds a system's results against what is required of it."""

from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Section, explanation, finding, invitation
from workbench.analyses.life.design_model import design_model, model_statements
from workbench.analyses.life.life_results import Life, gamma_label, survival_label, time_axis
from workbench.analyses.life.methods import marked_lives
from workbench.arrays.allocation import LifeRequirement
from workbench.common.i18n import _
from workbench.laws import Law
from workbench.study.building.system_laws import system_law
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def life_requirements_of(required: Requirements) -> dict[LifeRequirement, str]:
    """Each requirement that is entered, with its name."""
    requirements = {}
    if required.mean_life is not None:
        requirements[LifeRequirement(required.mean_life)] = _("Mean life")
    if required.gamma_life is not None:
        requirements[LifeRequirement(required.gamma_life, required.gamma)] = gamma_label(
            required.gamma
        )
    if required.survival is not None:
        requirements[LifeRequirement(required.time, required.survival)] = survival_label(
            required.time
        )
    return requirements


def requirements_section(study: Study, system: System) -> Section:
    if not life_requirements_of(system.requirements):
        text = _(
            "No life from new, with no service, is required of “{name}”. To require one, enter "
            "a mean life, a gamma-percent life or a PFO."
        )
        fact = _("No life from new, with no service, is required.")
        return Section(statements=[invitation(text.format(name=system.name), fact)])
    model = design_model(study)
    law = system_law(study, system, model)
    life = Life({model: law}, study.settings, system.name, system.requirements)
    required = [value for value in life.values() if value.requirement]
    values = marked_lives(required, study, system, {model: law})
    if missed := [value.label for value in values if not value.is_met]:
        verdict = _("“{name}” falls short of its required life. Not met: {missed}.")
    else:
        verdict = _("“{name}” meets what is required of its life from new, with no service.")
    statements = [finding(verdict.format(name=system.name, missed="; ".join(missed)))]
    if system.requirements.survival is not None:
        statements.append(
            explanation(
                _("The margin of a PFO is the unused share of the allowed probability of failure.")
            )
        )
    return Section(
        values=values,
        charts=_charts(system, law, life),
        statements=[*statements, *model_statements(study, system)],
    )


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
