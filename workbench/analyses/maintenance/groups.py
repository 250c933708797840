"""A system's arrays as the published period takes them: in series, each from new to failure."""

from collections.abc import Iterator
from dataclasses import dataclass

from workbench.analyses.life.design_model import design_model
from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.arrays.tree import Tree
from workbench.laws import Law
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.system_laws import group_law, member_item, member_laws
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import Member, System
from workbench.study.schema.study import Study


@dataclass(frozen=True)
class SeriesGroup:
    """`own` is the law of one copy of the item, and `law` that of all, with the reserve."""

    item: Array
    member: Member
    tree: Tree
    own: Law
    law: Law

    @property
    def between(self) -> float:
        """The mean time between failures. With no reserve, each copy is renewed by itself."""
        if self.member.reserve:
            return self.law.mean_life()
        return self.own.mean_life() / self.member.needed

    @property
    def between_error(self) -> float:
        """As a share of `between`; 0 unless the law is simulated."""
        own = self.own
        return own.mean_error() / own.mean_life() if isinstance(own, SimulatedLaw) else 0.0

    @property
    def failed_copies(self) -> int:
        return self.member.reserve + 1


def groups_of(study: Study, system: System) -> Iterator[SeriesGroup]:
    """A station's other units are passed over."""
    model = design_model(study)
    if isinstance(system, Array):
        law = array_law(study, system, model)
        yield SeriesGroup(system, Member(), array_tree(study, system, model), law, law)
        return
    if not system.members:
        member_laws(study, system, model)  # refuses, in the words used everywhere else
    for index, member in enumerate(system.members):
        item = member_item(study, system, index)
        if isinstance(item, Array):
            tree, own = array_tree(study, item, model), array_law(study, item, model)
            yield SeriesGroup(item, member, tree, own, group_law(system, index, own))
