"""The answer in brief, which the window and the note both lead with."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Cause, Offer, Section
from workbench.analyses.life.life_results import gamma_key
from workbench.analyses.rate_basis import wholes
from workbench.analyses.verdict import Check, Verdict, verdict_of
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.parts.handbook.kinds import NOT_COUNTED
from workbench.parts.library import has_rate
from workbench.parts.part import DEFAULT_GAMMA
from workbench.parts.rates import is_predicted
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


@dataclass(frozen=True)
class Summary:
    """`causes` limit the design, and any one of the `remedies` meets its system's requirements.

    `gaps` are what is faulty, missing or assumed, the gravest first.
    """

    verdict: Verdict
    causes: Sequence[Cause]
    remedies: Sequence[tuple[Place, Offer]]
    gaps: Sequence[Notice]


def summary_of(study: Study, sections: Iterable[Section]) -> Summary:
    """It says as much as the sections at hand allow."""
    study, given = with_every_item_named(study), list(sections)
    verdict = verdict_of(study, given)
    remedies = [
        (item, offer)
        for item in items_falling_short(verdict)
        for section in given
        if section.origin.item == item
        for offer in section.remedies
    ]
    return Summary(verdict, _causes(study, verdict, given), remedies, _gaps(study, given))


def main_results(study: Study, sections: Iterable[Section]) -> list[Check]:
    """The answer while nothing is required. Those in service come first."""
    keys = ("mtbf", "availability", "mean_life", gamma_key(study.settings.gamma))
    order: dict[Place, int] = {item.place: at for at, item in enumerate(wholes(study))}
    found = [
        Check(section.origin.item, section.origin.name, value, analysis.gives_life)
        for section in sections
        if section.origin.item in order and (analysis := analysis_of(section.origin.kind)).is_judged
        for value in section.values
        if value.key in keys and value.is_known and value.model in (None, study.settings.model)
    ]
    # A module's MTBF is its MTTF, and one name will do.
    with_mtbf = {each.item for each in found if each.is_from_new and each.value.key == "mtbf"}
    found = [e for e in found if e.value.key != "mean_life" or e.item not in with_mtbf]
    return sorted(found, key=lambda each: (order[each.item], each.is_from_new))


def items_falling_short(verdict: Verdict) -> list[Place]:
    """Those with a requirement that is calculated and not confirmed."""
    return list(dict.fromkeys(check.item for check in _short(verdict)))


def _short(verdict: Verdict) -> list[Check]:
    return [each for each in (*verdict.missed, *verdict.unconfirmed) if each.value.is_known]


def causes_of(checks: Iterable[Check], sections: Iterable[Section]) -> list[Cause]:
    by_item, labels = _causes_by_item(sections), dict[Cause, list[str]]()
    for check in checks:
        for cause in by_item.get(check.item, ()):
            is_of_index = cause.is_from_new or check.value.key in cause.indices
            if is_of_index and cause.is_from_new == check.is_from_new:
                labels.setdefault(cause, []).append(check.value.label)
    return [replace(cause, explains="; ".join(own)) for cause, own in labels.items()]


def _causes_by_item(sections: Iterable[Section]) -> dict[Place, list[Cause]]:
    by_item: dict[Place, list[Cause]] = {}
    for section in sections:
        by_item.setdefault(section.origin.item, []).extend(section.causes)
    return by_item


def _causes(study: Study, verdict: Verdict, sections: Sequence[Section]) -> list[Cause]:
    """Those of what falls short or, if nothing does, the main one of each whole system."""
    by_item, found = _causes_by_item(sections), causes_of(_short(verdict), sections)
    if not found:
        for item in wholes(study):
            found += sorted(by_item.get(item.place, ()), key=lambda each: each.is_from_new)[:1]
    # Where a module is at fault, so are its weakest parts.
    causes: list[Cause] = []
    for cause in found:
        is_unit = len(cause.place) == 2 and cause.place[0] == "units"
        causes += [cause, *(by_item.get(cause.place, ()) if is_unit else ())]
    return list(dict.fromkeys(causes))


def _gaps(study: Study, sections: Sequence[Section]) -> list[Notice]:
    # Every section that rests on a faulty input repeats its notice.
    first: dict[Notice, Notice] = {}
    for section in sections:
        if analysis_of(section.origin.kind).is_judged:
            for notice in section.notices:
                name = section.origin.name
                text = notice.text if name in notice.text else f"{name}. {notice.text}"
                first.setdefault(notice, Notice(notice.severity, text, notice.place))
    gaps = [*first.values(), *_unsourced_laws(study)]
    gaps += [notice for unit in study.units if unit.law is None for notice in _assumed(unit)]
    return sorted(gaps, key=lambda notice: list(Severity).index(notice.severity))


def _unsourced_laws(study: Study) -> Iterator[Notice]:
    if bare := [unit for unit in study.units if unit.law and not unit.law.source.strip()]:
        names = ", ".join(_("“{unit}”").format(unit=unit.name) for unit in bare)
        text = _("The study records no source for the reliability of these units: {names}.")
        yield Notice(Severity.NOTE, text.format(names=names), (*bare[0].place, "law", "source"))


def _assumed(unit: Unit) -> Iterator[Notice]:
    rated = {
        at: part
        for at, part in enumerate(unit.parts)
        if part.module is None and part.quantity != 0 and (part.kind or has_rate(part))
    }
    if bare := [
        at for at, part in rated.items() if not (part.source.strip() or is_predicted(part))
    ]:
        text = _("Rows of “{name}” with no source for the failure rate: {count} of {total}.")
        text = text.format(name=unit.name, count=len(bare), total=len(rated))
        yield Notice(Severity.NOTE, text, (*unit.place, "parts", bare[0], "source"))
    predicted = {at: part for at, part in rated.items() if is_predicted(part)}
    if counted := [at for at, part in predicted.items() if part.kind != NOT_COUNTED]:
        text = _(
            "Rows of “{name}” that are predicted, with the handbook's typical values for any "
            "inputs that are not given: {count} of {total}."
        ).format(name=unit.name, count=len(counted), total=len(rated))
        yield Notice(Severity.NOTE, text, (*unit.place, "parts", counted[0], "rate"))
    if guessed := [at for at, part in predicted.items() if part.certainty == "guess"]:
        text = _("Rows of “{name}” whose kind is a guess: {count} of {total}.")
        text = text.format(name=unit.name, count=len(guessed), total=len(rated))
        yield Notice(Severity.NOTE, text, (*unit.place, "parts", guessed[0], "kind"))
    if plain := [at for at, p in enumerate(unit.parts) if p.gamma_life and p.gamma is None]:
        text = _("In “{name}”, a gamma-percent life with no γ of its own is taken at {gamma}.")
        text = text.format(name=unit.name, gamma=format_quantity(DEFAULT_GAMMA, PERCENT))
        yield Notice(Severity.NOTE, text, (*unit.place, "parts", plain[0], "gamma"))
