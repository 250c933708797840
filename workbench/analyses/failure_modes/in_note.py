"""What the design note says of the failure modes."""

from dataclasses import replace

from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Said,
    Shown,
    Symbols,
    known_values,
    signed,
    without,
)
from workbench.analyses.core.section import Role, Section, Table
from workbench.common.i18n import _
from workbench.study.schema.study import Study


def tell_modes(_study: Study, section: Section) -> Narration:
    tables = {table.key: table for table in section.tables}
    if "modes" not in tables:
        return
    opening, *of_lives = signed(section, Role.FINDING)
    yield from (opening, NEW_PARAGRAPH)
    text = _(
        "The criticality of a mode is the expected number of failures with its effect in the time "
        "{t} = {time}: {formula}. Here {alpha} is the mode's share of the unit's failures, {beta} "
        "the chance of the effect, {rate} the unit's failure rate, and {n} the number of pieces."
    )
    names = {"t": "t", "formula": "C = β·α·λ·t·n", "alpha": "α", "beta": "β", "rate": "λ", "n": "n"}
    symbols = {key: Symbols(source) for key, source in names.items()}
    yield Said(text, time=known_values(section)["time"], **symbols)
    lead = _("The numbers of pieces and their rates are taken from the structure.")
    yield Shown(lead, without(tables["places"], ("effect", "pieces")))
    lead = _("The effect of each mode follows from the unit's place and reserve.")
    yield Shown(lead, without(tables["modes"], ("detection", "measures")))
    if (measures := _measures(tables["modes"])).rows:
        yield Shown(_("The design provides for detecting and countering the failures."), measures)
    text = _(
        "The criticality matrix places each unit type by the severity of its effects and by their "
        "probability {chance}."
    )
    yield Shown(Said(text, chance=Symbols("1 − exp(−C)")), tables["matrix"])
    if "critical" in tables:
        lead = _(
            "A type is critical if its failure can stop the system, if an effect is critical or "
            "worse, or marginal and frequent, or if a life in it is shorter than the assigned one."
        )
        yield Shown(lead, tables["critical"])
    if "short_lives" in tables:
        yield Shown(of_lives.pop(0), tables["short_lives"])
    yield from of_lives
    yield NEW_PARAGRAPH
    yield from signed(section, Role.ASSUMPTION, Role.EXPLANATION, Role.INVITATION)


def _measures(modes: Table) -> Table:
    """One row for a mode, however many effects it has."""
    table = without(modes, ("effect", "severity", "share", "chance", "criticality"))
    rows = dict.fromkeys(tuple(row) for row in table.rows if any(row[2:]))
    return replace(table, key="measures", title=_("Detection and measures"), rows=list(rows))
