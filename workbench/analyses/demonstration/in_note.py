"""What the design note says of a demonstration test."""

from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Shown,
    chart_of,
    known_values,
    signed,
)
from workbench.analyses.core.section import Role, Section
from workbench.analyses.demonstration.wording import in_hours, in_percent
from workbench.common.i18n import _
from workbench.study.schema.study import Study


def tell_plan(_study: Study, section: Section) -> Narration:
    figures = {key: value.number or 0.0 for key, value in known_values(section).items()}
    if not figures:
        return
    rule, *basis = signed(section, Role.FINDING)
    yield from basis
    yield from signed(section, Role.ASSUMPTION)
    yield NEW_PARAGRAPH
    yield rule
    yield from (notice.text for notice in section.notices)
    if table := section.table("decisions"):
        yield Shown(_("The test goes on until one of its borders is reached."), table)
    yield NEW_PARAGRAPH
    yield from signed(section, Role.EXPLANATION)
    yield _(
        "The supplier's risk is {supplier}, and the customer's is {customer}. As predicted, a "
        "decision takes a total time of {time} on average."
    ).format(
        supplier=in_percent(figures["supplier_risk"]),
        customer=in_percent(figures["customer_risk"]),
        time=in_hours(figures["mean_time"]),
    )
    if chart := chart_of(section, "characteristic"):
        yield Shown(_("The chance of acceptance depends on the true reliability."), chart)
    if table := section.table("ratios"):
        text = _("A lower discrimination ratio shows the same level by a longer test.")
        yield Shown(text, table)


def tell_log(_study: Study, section: Section) -> Narration:
    yield NEW_PARAGRAPH
    yield from signed(section, Role.FINDING, Role.ASSUMPTION)
    if chart := chart_of(section, "steps"):
        yield Shown(_("The first crossing of a border decides the test."), chart)
