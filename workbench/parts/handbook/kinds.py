"""The kinds of parts that a row's rate can be predicted for."""

from collections.abc import Mapping
from dataclasses import dataclass

from workbench.common.i18n import _
from workbench.parts.handbook import hybrids, mechanical, microcircuits, passives, semiconductors
from workbench.parts.handbook.environments import class_of_tables
from workbench.parts.handbook.inputs import ASSUME, Input
from workbench.parts.handbook.labels import GROUPS, kind_label
from workbench.parts.handbook.model import Model
from workbench.parts.handbook.rows import DEFINITIONS, Definition
from workbench.parts.handbook.rows import NOT_COUNTED as NOT_COUNTED
from workbench.parts.handbook.tables import PI_Q

_MODELS = {
    section: model
    for family in (microcircuits, hybrids, semiconductors, passives, mechanical)
    for section, model in family.MODELS.items()
}


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    key: str
    group_name: str
    definition: Definition
    model: Model | None
    inputs_by_key: Mapping[str, Input]
    quality_levels: Mapping[str, float]

    @property
    def label(self) -> str:
        return kind_label(self.key)

    @property
    def group(self) -> str:
        return _(self.group_name)

    @property
    def section(self) -> str:
        return "" if self.needs_makers_figure else self.definition.section

    @property
    def part_class(self) -> str:
        pi_e = "opto" if self.section == "6.12" else self.definition.pi_e
        return class_of_tables(pi_e, self.definition.pi_q)

    @property
    def has_count(self) -> bool:
        return self.definition.row is not None

    @property
    def has_stress(self) -> bool:
        return self.model is not None

    @property
    def needs_makers_figure(self) -> bool:
        return not (self.has_count or self.has_stress or self.key == NOT_COUNTED)

    @property
    def nearest(self) -> str | None:
        """What `assume = nearest` takes for a kind with no model."""
        return self.definition.nearest

    @property
    def inputs(self) -> tuple[Input, ...]:
        return tuple(self.inputs_by_key.values())

    def default(self, key: str) -> float | str | None:
        """The value that an input has until the row gives its own."""
        return DEFINITIONS[self.nearest or self.key].defaults.get(key)


def _model(definition: Definition) -> Model | None:
    return None if definition.stress is None else _MODELS[definition.section]


def _quality_levels(definition: Definition) -> dict[str, float]:
    if definition.pi_q is None:
        return {}
    # Coils and relays have a table for each method. A row keeps its level when it changes method.
    levels = PI_Q[definition.pi_q.removesuffix("_count")]["v"] | PI_Q[definition.pi_q]["v"]
    barred = "B-1" if definition.section == "5.5" else None
    return {name: float(value) for name, value in levels.items() if name != barred}


def _kind(key: str, group: str) -> Kind:
    definition = DEFINITIONS[key]
    modelled = DEFINITIONS[definition.nearest or key]
    model = _model(modelled)
    inputs = list(model.inputs(modelled.defaults)) if model else []
    if definition.nearest or any(entry.limits_model for entry in inputs):
        inputs.append(ASSUME)
    by_key = {entry.key: entry for entry in inputs}
    return Kind(key, group, definition, _model(definition), by_key, _quality_levels(definition))


KINDS: Mapping[str, Kind] = {
    key: _kind(key, group) for group, labels in GROUPS.items() for key in labels
}
