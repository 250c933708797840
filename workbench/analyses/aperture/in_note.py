"""The note's chapter on the peak side lobes."""

from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Shown,
    chart_of,
    known_values,
    signed,
)
from workbench.analyses.core.section import Role, Section
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT
from workbench.common.numerals import format_number, format_quantity
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study


def tell_peak_rise(study: Study, section: Section) -> Narration:
    array, chart = study.array(str(section.origin.item[1])), chart_of(section, "peak_rise")
    by_share, by_level = section.table("by_share"), section.table("by_level")
    if array is None or chart is None or by_share is None or by_level is None:
        return
    yield from _aperture(array)
    yield from signed(section, Role.EXPLANATION)
    yield NEW_PARAGRAPH
    yield from signed(section, Role.FINDING)
    yield Shown(
        _("The chart follows the peak and the mean level as more channels are lost."), chart
    )
    name, *_rest, share = max(by_level.rows, key=lambda row: float(row[-1] or 0))
    lead = _(
        "With {failed} of the channels out, the level “{name}” accounts for {share} of the loss."
    ).format(
        failed=format_quantity(section.value("failed_share").number, PERCENT, 2),
        name=name,
        share=format_quantity(float(share or 0), PERCENT, 3),
    )
    yield Shown(lead, by_level) if len(by_level.rows) > 1 else lead
    yield from signed(section, Role.ASSUMPTION)
    yield NEW_PARAGRAPH


def _aperture(array: Array) -> Narration:
    given = array.aperture
    outlines = {"round": _("a round outline"), "rectangular": _("a rectangular outline")}
    if given.outline == "round" and given.aspect != 1:
        outlines["round"] = _("an elliptical outline")
    grids = {"rectangular": _("a rectangular grid"), "hexagonal": _("a hexagonal grid")}
    taper = _("a uniform taper")
    if given.taper == "taylor":
        level = format_quantity(given.design_level, DECIBELS)
        taper = _("a Taylor taper for side lobes of {level}").format(level=level)
    yield _(
        "The aperture has {outline}, {grid} with a spacing of {spacing} λ, and {taper}. Its "
        "elements number {count}, and each unit of the array feeds a compact group of them."
    ).format(
        outline=outlines[given.outline],
        grid=grids[given.grid],
        spacing=format_number(given.spacing),
        taper=taper,
        count=array.channels,
    )


def tell_switched_off(_study: Study, section: Section) -> Narration:
    off, picture = known_values(section).get("units_off"), chart_of(section, "units_off")
    if off is None or picture is None:
        return
    found = " ".join(signed(section, Role.FINDING))
    if off.number:
        yield _("One case of lost units is examined separately.")
    yield Shown(found, picture) if off.number else found
