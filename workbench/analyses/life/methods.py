"""Says of each life figure how it was got, and with what error."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from workbench.analyses.core.section import Method, Value
from workbench.arrays.criteria import SIDE_LOBE_PRESETS, SideLobes
from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.arrays.tree import Tree
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.laws import Law
from workbench.parts.part import Model
from workbench.study.building.system_laws import trees_of, with_sampling_error
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_FITTED_RISE = 12.0


def method_of(*trees: Tree) -> Method:
    if any(tree.is_simulated for tree in trees):
        return Method.SIMULATED
    return Method.APPROXIMATION if any(tree.pair for tree in trees) else Method.EXACT


def marked(value: Value, tree: Tree) -> Value:
    """`value` is a life, keyed as by `Life`."""
    return replace(value, method=method_of(tree), error=_error(value.key, tree.law(), 0.0))


def marked_lives(
    values: Iterable[Value], study: Study, system: System, laws: Mapping[Model | None, Law]
) -> list[Value]:
    """`values` are those that `Life` gives for these `laws` of the system."""
    methods = {model: method_of(*trees_of(study, system, model)) for model in laws}
    sampled = {model: with_sampling_error(study, system, model, law) for model, law in laws.items()}
    found = []
    for value in values:
        time = study.settings.mission_time if value.key == "survival" else system.requirements.time
        error = _error(value.key, sampled[value.model], time)
        found.append(replace(value, method=methods[value.model], error=error))
    return found


def _error(key: str, law: Law, time: float) -> float | None:
    if not isinstance(law, SimulatedLaw):
        return None
    if key == "mean_life":
        return law.mean_error()
    if key.startswith("gamma_life_"):
        return law.gamma_error(float(key.removeprefix("gamma_life_")))
    return law.survival_error(time) if key.startswith("survival") else None


def method_notices(tree: Tree, place: Place) -> Iterator[Notice]:
    """`place` is the array's."""
    at = (*place, "criteria")
    if isinstance(law := tree.law(), SimulatedLaw) and tree.criteria != (tree.peak,):
        text = _(
            "These criteria have no one exact curve here, so it is simulated from {trials} trials. "
            "Before {time} too few of them fail: there the curve is extrapolated, and its error "
            "is an outer bound. The hazard has no stated error."
        )
        time = format_quantity(law.resolved_from, HOURS, digits=2)
        yield Notice(Severity.NOTE, text.format(trials=format_number(law.trials), time=time), at)
    if tree.pair:
        text = _(
            "The curve is that of the subarray approximation ({m_g}; {m_s}), not the exact one."
        )
        text = text.format(m_g=tree.pair.in_subarray, m_s=tree.pair.subarrays)
        yield Notice(Severity.WARNING, text, (*at, "method"))
    elif tree.nested and tree.count_criteria:
        text = _("An array of one level has no subarray approximation, so the exact curve is used.")
        yield Notice(Severity.NOTE, text, (*at, "method"))
    for lobes in (each for each in tree.criteria if isinstance(each, SideLobes)):
        if lobes.coefficients not in SIDE_LOBE_PRESETS.values() and lobes.rise > _FITTED_RISE:
            text = _(
                "Simulated side-lobe coefficients hold up to a rise of about {limit}. "
                "Check on the Aperture page that yours reach this far."
            ).format(limit=format_quantity(_FITTED_RISE, DECIBELS))
            yield Notice(Severity.WARNING, text, (*at, "side_lobe_rise"))
    for index, level in enumerate(tree.levels):
        if level.common_cause and level.laws:
            text = _(
                "The MTTF by threshold follows the expected number of failures, so it understates "
                "the harm of a common cause. Go by the exact MTTF and the γ-life."
            )
            yield Notice(Severity.NOTE, text, (*place, "levels", index, "common_cause"), models=())
            break
