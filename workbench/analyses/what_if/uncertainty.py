"""What uncertain inputs do to the curves and the requirements."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from workbench.analyses.core.section import Section, finding, invitation
from workbench.analyses.what_if.served import is_served
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws, DrawnSystems, Item
from workbench.analyses.what_if.uncertainty_sampling import multipliers
from workbench.analyses.what_if.uncertainty_section import Spread
from workbench.analyses.what_if.uncertainty_service import ServiceSpread
from workbench.common.cancellation import checkpoint, show_interim
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_INTERIM_EVERY, _SIMULATED_INTERIM_EVERY = 50, 10
_MOST_SIMULATED_DRAWS = 100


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
    laws = DrawnLaws(study, item, dict(factors))
    best = {place: 1 / factor for place, factor in factors}
    service, notices = None, []
    if not isinstance(item, Unit) and is_served(study, item):
        try:
            service = ServiceSpread(study, item, DrawnSystems(study, item, laws))
        except InputError as error:
            notices.append(Notice(Severity.WARNING, str(error), error.place))
    # Settled beforehand, since stopping by what the draws give would bias them.
    is_slow = service is not None and any(map(service.needs_simulation, ({}, dict(factors))))
    judged = min(draws, _MOST_SIMULATED_DRAWS) if is_slow else draws
    streams = _streams(place for place, _factor in factors)
    drawn = {at: multipliers(streams[at], factor, draws, seed, judged) for at, factor in factors}
    spread = Spread(study, item, dict(factors), laws.nominal, laws.law(best), service, judged)
    for done in range(draws):
        checkpoint((done / draws + min(done / judged, 1)) / 2)
        every = _SIMULATED_INTERIM_EVERY if is_slow and done < judged else _INTERIM_EVERY
        if done and done % every == 0:
            show_interim(partial(spread.section, done))
        own = {place: float(each[done]) for place, each in drawn.items()}
        spread.add(laws.law(own))
        if service and done < judged:
            service.add(own)
    return replace(spread.section(draws), notices=notices)
