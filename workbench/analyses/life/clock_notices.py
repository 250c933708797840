"""What a system's section says of its clock, where some module is not always on."""

import math
from collections.abc import Iterator

from workbench.common.durations import HOURS_IN_YEAR
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.study.building.clocks import clock_units
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

# Room for a rounded duty and for leap years.
_SAME_WITHIN = 0.02


def clock_notices(study: Study, system: System) -> Iterator[Notice]:
    units = clock_units(study, system)
    if all(unit.duty == 1 for unit in units):
        return
    owner, leading = study.plan_owner(system), max(units, key=lambda unit: unit.duty)
    figures = {
        "system": owner.name,
        "unit": leading.name,
        "share": format_quantity(leading.duty, PERCENT),
        "hours": format_quantity(leading.duty * HOURS_IN_YEAR, HOURS),
        "planned": format_quantity(owner.plan.hours_a_year, HOURS),
    }
    text = _(
        "“{system}” is taken to operate while “{unit}” is on, which is {share} of calendar time. "
        "Its lives and requirements are in these operating hours."
    )
    yield Notice(Severity.NOTE, text.format(**figures), owner.place)
    if not math.isclose(
        leading.duty * HOURS_IN_YEAR, owner.plan.hours_a_year, rel_tol=_SAME_WITHIN
    ):
        text = _(
            "By its modules' time switched on, “{system}” operates {hours} a year, but its plan "
            "says {planned}. Make them agree: the laws follow the first, and years the second."
        )
        place = (*owner.place, "plan", "hours_a_year")
        # With fewer hours than the laws have, the failures while switched off are undercounted.
        is_optimistic = owner.plan.hours_a_year < leading.duty * HOURS_IN_YEAR
        yield Notice(
            Severity.ERROR if is_optimistic else Severity.WARNING, text.format(**figures), place
        )
