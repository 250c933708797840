"""What the design note says of the spares to order."""

from dataclasses import replace

from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Said,
    Shown,
    Symbols,
    chart_of,
    known_values,
    signed,
    without,
)
from workbench.analyses.core.section import Role, Section, Table
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.study.schema.study import Study


def tell_kit(_study: Study, section: Section) -> Narration:
    kit, values = section.table("kit"), known_values(section)
    if kit is None:
        return
    size, *findings = signed(section, Role.FINDING)
    yield size
    listed, curve = _to_order(kit, section.table("supply")), chart_of(section, "kit_cost")
    if curve is None:
        text = _(
            "The stock of each type is the least number {stock} for which {chance} reaches the "
            "required sufficiency, where {demand} is the demand that the stock must cover."
        )
        chance = Symbols(r"\text{Pr}(X ≤ S)")
        yield Shown(Said(text, stock=Symbols("S"), chance=chance, demand=Symbols("X")), listed)
    else:
        text = _("The stocks of the types are sized together, each by its own demand and price.")
        yield Shown(text, listed)
    if group := section.table("group_kit"):
        yield Shown(findings.pop(0), group)
    if curve is not None:
        yield Shown(_("The curve shows what a cheaper or a dearer kit would give."), curve)
        # The first sentence has given the figure that the kit was sized by.
        values.pop("sufficiency" if curve.y.measure is PERCENT else "availability", None)
    if "sufficiency" in values and len(kit.rows) > 2:
        text = _("The chance that no type runs short is {share}.")
        yield Said(text, share=values["sufficiency"])
    if "availability" in values:
        yield Said(_("The availability of the kit is {share}."), share=values["availability"])
    yield from findings
    if curve is not None or group:
        yield NEW_PARAGRAPH
    yield from signed(section, Role.INVITATION, Role.ASSUMPTION, Role.EXPLANATION)


def _to_order(kit: Table, supply: Table | None) -> Table:
    """With the times of supply, so that one list holds all that a buyer needs."""
    kit = without(kit, ("used", "replaced"))
    if supply is None:
        return kit
    times, blank = {row[0]: row[1:] for row in supply.rows}, [None] * (len(supply.columns) - 1)
    at = [column.key for column in kit.columns].index("supply") + 1
    labels = {"delivery": _("Delivery"), "top_up": _("Top-up period")}
    added = [replace(each, label=labels[each.key]) for each in supply.columns[1:]]
    rows = [[*row[:at], *times.get(row[0], blank), *row[at:]] for row in kit.rows]
    return replace(kit, columns=[*kit.columns[:at], *added, *kit.columns[at:]], rows=rows)
