"""What uncertain inputs do to the curves and the requirements."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

from workbench.analyses.core.section import Section, finding, invitation
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws, Item
from workbench.analyses.what_if.uncertainty_sampling import multipliers
from workbench.analyses.what_if.uncertainty_section import Spread
from workbench.common.cancellation import checkpoint, show_interim
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.schema.study import Study

_INTERIM_EVERY = 50


def invitation_section() -> Section:
    text = _(
        "Handbook rates can be off by several times. Give a unit type or a row of its parts list "
        "an error factor, to see bands on the curves and the chance of meeting each requirement."
    )
    return Section(statements=[invitation(text)])


def _streams(inputs: Iterable[Place]) -> dict[Place, Place]:
    """A row's draws go by its factor's turn among its unit's, which sorting does not change."""
    turns: Counter[Place] = Counter()
    streams = {}
    for place in inputs:
        streams[place] = (*place[:3], turns[place[:3]]) if place[2:] else place
        turns[place[:3]] += 1
    return streams


def drawn_section(
    study: Study, item: Item, factors: tuple[tuple[Place, float], ...], draws: int, seed: int
) -> Section:
    if not factors:
        return Section(
            statements=[finding(_("No error factor bears on “{name}”.").format(name=item.name))]
        )
    streams = _streams(place for place, _factor in factors)
    drawn = {place: multipliers(streams[place], factor, draws, seed) for place, factor in factors}
    laws = DrawnLaws(study, item, drawn)
    optimistic = laws.law({place: 1 / factor for place, factor in factors})
    spread = Spread(study, item, dict(factors), laws.nominal, optimistic)
    for done in range(draws):
        checkpoint(done / draws)
        if done and done % _INTERIM_EVERY == 0:
            show_interim(partial(spread.section, done))
        spread.add(*laws.drawn({place: float(each[done]) for place, each in drawn.items()}))
    return spread.section(draws)
