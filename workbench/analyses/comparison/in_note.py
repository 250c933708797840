"""What the design note says of the strategies compared by simulation."""

from workbench.analyses.core.narration import Narration, Shown, signed
from workbench.analyses.core.section import Role, Section
from workbench.common.i18n import _
from workbench.common.places import value_at
from workbench.study.schema.plan import POLICIES
from workbench.study.schema.study import Study


def tell_comparison(study: Study, section: Section) -> Narration:
    """The best strategy's figures are not worked out, lest they be taken for the plan's."""
    array, table = value_at(study, section.origin.item), section.table("strategies")
    findings = signed(section, Role.FINDING)
    if table is None or not findings:
        return
    text = _(
        "The strategies of service for the array “{name}” were compared by simulation, with the "
        "random seed {seed}. The comparison does not enter the conclusion, which is for the "
        "plan's strategy, “{plan}”."
    )
    plan = _(POLICIES[study.plan_owner(array).plan.policy])
    yield text.format(name=array.name, seed=array.comparison.seed, plan=plan)
    yield Shown(findings[0], table)
    yield from findings[1:]
    yield from signed(section, Role.EXPLANATION)[:1]  # the others are on the published method
    yield from signed(section, Role.INVITATION, Role.ASSUMPTION)
