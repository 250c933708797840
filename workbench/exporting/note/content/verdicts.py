"""What is required against what was found, what is assumed or missing, and the conclusion."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from workbench.analyses.core.registry import ANALYSES
from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Column, Method, Table, Value
from workbench.analyses.life.life_results import gamma_key
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.exporting.note.content.draft import Draft
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.inputs import design_model_sentence, unsourced_rates
from workbench.exporting.note.content.results import is_blocked, under_design_model
from workbench.exporting.presentation import value_text, verdict_text
from workbench.parts.part import DEFAULT_GAMMA
from workbench.study.schema.study import Study


class Check(NamedTuple):
    """A requirement that has no result is a value with no number."""

    name: str
    value: Value

    @property
    def is_checked(self) -> bool:
        return self.value.number is not None and not math.isnan(self.value.number)

    @property
    def is_missed(self) -> bool:
        return self.is_checked and not self.value.is_met

    @property
    def calculated(self) -> str:
        """With more digits where rounding would make a miss look like the limit itself."""
        value = self.value
        if value.requirement and self.is_missed and value.error is None:
            for digits in range(4, 16):
                shown = format_quantity(value.number, value.measure, digits)
                if shown != format_quantity(value.requirement.limit, value.measure, digits):
                    return shown
        return value_text(value)

    def __str__(self) -> str:
        text = _("{name}. {index}: required {required}, calculated {calculated}.")
        if not self.is_checked:
            text = _("{name}. {index}: required {required}, not calculated.")
        return text.format(
            name=self.name,
            index=self.value.label,
            required=requirement_text(self.value),
            calculated=self.calculated,
        )


def checks_of(study: Study, entries: Sequence[Entry]) -> list[Check]:
    """Starts from the study's inputs too, so that a blocked result cannot hide a requirement."""
    checks = []
    by_item: dict[Place, list[Entry]] = {}
    for entry in entries:
        by_item.setdefault(entry.item, []).append(entry)
    for place in study.item_places:
        name = value_at(study, place).name
        own = by_item.get(place, [])
        found = [
            value
            for entry in own
            if entry.analysis.is_of_design
            for value in under_design_model(study, entry.section)
            if value.requirement
        ]
        keys = {value.key.removesuffix("_at_required_time") for value in found}
        found += [value for value in _required(study, place) if value.key not in keys]
        checks += [Check(name, value) for value in found]
    return checks


def _required(study: Study, place: Place) -> Iterator[Value]:
    for analysis in ANALYSES.values():
        if place[0] in analysis.owners:
            yield from analysis.required(value_at(study, place))


def requirements_table(checks: Sequence[Check]) -> Table:
    columns = [Column(label, label) for label in (_("Item"), _("Index"), _("Required"))]
    rows = [[name, value.label, requirement_text(value)] for name, value in checks]
    return Table("requirements", _("Reliability requirements"), columns, rows)


def write_compliance(draft: Draft, study: Study, checks: Sequence[Check]) -> None:
    if not checks:
        draft.say(no_requirements())
        return
    table = requirements_table(checks)
    table = replace(
        table,
        title=_("Required against calculated"),
        columns=[*table.columns, Column("found", _("Calculated")), Column("met", _("Verdict"))],
        rows=[
            [*row, check.calculated, verdict_text(check.value)]
            for row, check in zip(table.rows, checks, strict=True)
        ],
        marked=[at for at, check in enumerate(checks) if check.is_missed or not check.is_checked],
    )
    draft.table(table, is_whole=True)
    has_parts = any(unit.law is None for unit in study.units)
    draft.say(
        design_model_sentence(study.settings.model) if has_parts else "",
        _(
            "The margin of a time is a share of the required time. The margin of a probability "
            "is the unused share of its allowed shortfall from 1."
        ),
    )


def no_requirements() -> str:
    return _("The study sets no requirements, so compliance is not assessed.")


def write_caveats(
    draft: Draft, study: Study, entries: Sequence[Entry], lacking: Sequence[str]
) -> None:
    """`lacking` holds the titles of the calculations that the study has no inputs for."""

    def noticed(severity: Severity) -> list[str]:
        # Every section that rests on a faulty input repeats its notice.
        first: dict[object, str] = {}
        for _job, section in entries:
            for notice in section.notices:
                if notice.severity is severity:
                    first.setdefault((notice.text, notice.place), f"{section.title}. {notice.text}")
        return list(first.values())

    before = len(draft.blocks)
    draft.items(_("Missing or faulty inputs withhold results:"), noticed(Severity.ERROR))
    draft.items(_("Not calculated, for lack of inputs:"), [f"{title}." for title in lacking])
    draft.items(_("The results stand with these warnings:"), noticed(Severity.WARNING))
    draft.items(_("The following is assumed:"), [*noticed(Severity.NOTE), *_assumed(study)])
    if len(draft.blocks) == before:
        draft.say(_("The calculation reports no assumed or missing input."))


def _assumed(study: Study) -> Iterator[str]:
    for unit in study.units:
        if text := unsourced_rates(unit):
            yield text
        if unit.law is None and any(p.gamma_life and p.gamma is None for p in unit.parts):
            text = _("In “{name}”, a gamma-percent life with no γ of its own is taken at {gamma}.")
            yield text.format(name=unit.name, gamma=format_quantity(DEFAULT_GAMMA, PERCENT))


def write_shortfalls(draft: Draft, checks: Sequence[Check]) -> None:
    draft.items(_("These requirements are not met:"), [str(c) for c in checks if c.is_missed])
    unchecked = [str(check) for check in checks if not check.is_checked]
    draft.items(_("These requirements could not be checked:"), unchecked)


def write_conclusion(
    draft: Draft, study: Study, entries: Sequence[Entry], checks: Sequence[Check]
) -> None:
    draft.items(_("The calculation gives these main results:"), _main_results(study, entries))
    write_shortfalls(draft, checks)
    doubtful = [str(check) for check in checks if _is_within_error(check.value)]
    draft.items(_("The error of the simulation leaves these verdicts in doubt:"), doubtful)
    is_incomplete = any(is_blocked(entry.section) for entry in entries)
    if any(check.is_missed for check in checks):
        verdict = _("The design does not meet the reliability requirements.")
    elif is_incomplete or doubtful or not all(check.is_checked for check in checks):
        verdict = _("The calculation is incomplete, so compliance is not confirmed.")
    elif checks:
        verdict = _("The design meets every reliability requirement that the study sets.")
    else:
        verdict = no_requirements()
    draft.say(verdict, is_bold=True)
    draft.say(
        _("This conclusion holds under the assumptions and warnings stated above."),
        _("It rests on the design data, and the results from operation do not enter it.")
        if any(entry.rules.chapter == "operation" for entry in entries)
        else "",
    )
    lead = _("The error factors of the rates give:")
    draft.items(lead, _chances(entries))
    lead = _("Under a model other than the design model, these requirements would not be met:")
    draft.items(lead, _missed_under_other_models(study, entries))


def _chances(entries: Sequence[Entry]) -> Iterator[str]:
    for job, section in entries:
        for value in (each for each in section.values if each.key == "chance_all"):
            yield f"{job.origin.name}. {value.label} – {value_text(value)}."


def _missed_under_other_models(study: Study, entries: Sequence[Entry]) -> Iterator[str]:
    for entry in entries:
        for value in entry.section.values if entry.analysis.gives_life else ():
            if value.model and value.model is not study.settings.model and value.is_met is False:
                yield str(Check(f"{entry.section.title} ({value.model.label})", value))


def _is_within_error(value: Value) -> bool:
    if value.number is None or value.requirement is None or not value.error:
        return False
    return abs(value.number - value.requirement.limit) < value.error


def _main_results(study: Study, entries: Sequence[Entry]) -> Iterator[str]:
    keys = (gamma_key(study.settings.gamma), "mean_life", "survival", "availability", "mtbf")
    for entry in entries:
        if entry.rules.is_headline and not (study.systems and entry.item[0] == "units"):
            results = [
                f"{value.label} – {value_text(value)}"
                + ("" if value.method is Method.EXACT else f" ({value.method.label})")
                for value in under_design_model(study, entry.section)
                if value.key in keys
            ]
            if results:
                yield f"{entry.job.origin.name}. {'; '.join(results)}."
