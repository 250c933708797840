"""The note's opening with its conclusion, what is assumed or missing, and the recommendations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analyses.core.narration import Narration, Shown, known_values, quoted, without
from workbench.analyses.life.life_results import from_new, gamma_key
from workbench.analyses.summary import Summary
from workbench.analyses.verdict import Check, Conclusion, Verdict
from workbench.common.field_specs import Choice, captions
from workbench.common.i18n import _, ngettext
from workbench.common.notices import Severity
from workbench.common.places import value_at
from workbench.exporting.note.content.draft import Draft
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.wording import result_text
from workbench.exporting.presentation import value_text
from workbench.exporting.verdict_table import check_sentence, compliance_table
from workbench.study.schema.study import Settings, Study

_MOST_REMEDIES = 5


def tell_object(study: Study) -> Narration:
    names = [each.name for each in study.systems if study.plan_owner(each).id == each.id]
    names += [each.name for each in study.facilities]
    names = [study.title] if study.title else names or [each.name for each in study.units]
    if names:
        yield _("The object of the calculation is {names}.").format(names=quoted(names))


def tell_compliance(verdict: Verdict) -> Narration:
    if not verdict.compared:
        return
    table, total = compliance_table(verdict.checks), len(verdict.compared)
    if len({check.item for check in verdict.checks}) == 1:
        text = _("{name}: required against calculated").format(name=verdict.checks[0].name)
        table = replace(without(table, ["item"]), title=text)
    text = ngettext(
        "The calculation confirms {met} of {total} requirement.",
        "The calculation confirms {met} of {total} requirements.",
        total,
    )
    if verdict.is_provisional:
        text = _("Requirements that are met on the assumed figures: {met} of {total}.")
    if verdict.is_incomplete:
        text = ngettext(
            "The calculation is incomplete, and gives {met} of {total} requirement as met.",
            "The calculation is incomplete, and gives {met} of {total} requirements as met.",
            total,
        )
    met = sum(check.is_met is True for check in verdict.compared)
    yield Shown(text.format(met=met, total=total), table)


def _write_unchecked(draft: Draft, verdict: Verdict) -> None:
    unchecked = [each for each in verdict.unconfirmed if not each.value.is_known]
    draft.items(_("These requirements could not be checked:"), map(check_sentence, unchecked))


def write_shortfalls(draft: Draft, verdict: Verdict) -> None:
    draft.items(_("These requirements are not met:"), map(check_sentence, verdict.missed))
    _write_unchecked(draft, verdict)
    doubtful = [check_sentence(each) for each in verdict.unconfirmed if each.value.is_known]
    draft.items(_("The error of the calculation leaves these requirements in doubt:"), doubtful)


def write_doubts(draft: Draft, verdict: Verdict) -> None:
    draft.items(verdict.doubts_lead, (each.text for each in verdict.doubts))


def write_conclusion(
    draft: Draft, study: Study, entries: Sequence[Entry], summary: Summary
) -> None:
    verdict = summary.verdict
    draft.say(verdict.sentence, is_bold=True)
    write_doubts(draft, verdict)
    if not verdict.compared:
        draft.items(_("The calculation gives these main results:"), _main_results(study, entries))
    draft.say(*(each.sentence for each in verdict.bases))
    for cause in summary.causes:
        draft.say(cause.text)
    draft.say(
        _("The conclusion rests on the design data and on the assumptions stated below.")
        if verdict.conclusion is not Conclusion.NOT_ASSESSED
        else "",
        _("The results from operation do not enter it.")
        if verdict.compared and any(entry.rules.chapter == "operation" for entry in entries)
        else "",
    )
    draft.items(_("The error factors of the rates give:"), _chances(entries))


def write_caveats(
    draft: Draft, study: Study, entries: Sequence[Entry], summary: Summary, lacking: Sequence[str]
) -> None:
    """`lacking` holds the titles of the calculations that the study has no inputs for."""
    # The summary has the notices of the sections that are judged, which the others may repeat.
    judged = {n for each in entries if each.analysis.is_judged for n in each.answer.notices}
    others = {
        notice: each.section.title
        for each in reversed(entries)
        for notice in reversed(each.answer.notices)
        if notice not in judged
    }

    def noticed(severity: Severity) -> list[str]:
        return [
            *(gap.text for gap in summary.gaps if gap.severity is severity),
            *(f"{others[n]}. {n.text}" for n in reversed(others) if n.severity is severity),
        ]

    before = len(draft.blocks)
    draft.items(_("Missing or faulty inputs withhold results:"), noticed(Severity.ERROR))
    draft.items(_("Not calculated, for lack of inputs:"), [f"{title}." for title in lacking])
    if study.note.contents.compliance:  # else the opening has listed them
        _write_unchecked(draft, summary.verdict)
    draft.items(_("The results stand with these warnings:"), noticed(Severity.WARNING))
    draft.items(_("The following is assumed:"), noticed(Severity.NOTE))
    lead = _("Under a model other than the design model, these requirements would not be met:")
    draft.items(lead, _missed_under_other_models(study, entries, summary.verdict))
    if len(draft.blocks) == before:
        draft.say(_("The calculation reports no assumed or missing input."))


def write_remedies(draft: Draft, study: Study, summary: Summary) -> None:
    for item in dict.fromkeys(item for item, _offer in summary.remedies):
        labels = [f"{offer.label}." for own, offer in summary.remedies if own == item]
        text = _("For “{name}” to meet its requirements, one of these changes is recommended:")
        if len(labels) == 1:
            text = _("For “{name}” to meet its requirements, this change is recommended:")
        draft.items(text.format(name=value_at(study, item).name), labels[:_MOST_REMEDIES])


def tell_advice(study: Study, summary: Summary) -> Narration:
    places = [cause.place for cause in summary.causes]
    units = [value_at(study, at).name for at in places if len(at) == 2 and at[0] == "units"]
    if units:
        text = _("Work to raise the reliability should start with these units: {names}.")
        yield text.format(names=quoted(units))
    if any(gap.place[-1:] == ("source",) for gap in summary.gaps):
        yield _(
            "The failure rates that have no source should be confirmed by the makers' data or by "
            "tests, and the calculation then repeated."
        )


def _chances(entries: Sequence[Entry]) -> Iterator[str]:
    for entry in entries:
        for value in (each for each in entry.section.values if each.key == "chance_all"):
            yield f"{entry.job.origin.name}. {value.label} – {value_text(value)}."


def _missed_under_other_models(
    study: Study, entries: Sequence[Entry], verdict: Verdict
) -> Iterator[str]:
    """Only where the design model does not miss them too."""
    models = captions(Settings)["model"]
    assert isinstance(models, Choice)
    missed = {(check.item, check.value.key) for check in verdict.missed if check.is_from_new}
    for entry in entries:
        for value in entry.section.values if entry.analysis.gives_life else ():
            is_news = value.is_met is False and (entry.item, value.key) not in missed
            if value.model and value.model is not study.settings.model and is_news:
                name = f"{entry.section.title} ({_(models.options[value.model])})"
                yield check_sentence(Check(entry.item, name, value))


def _main_results(study: Study, entries: Sequence[Entry]) -> Iterator[str]:
    keys = (gamma_key(study.settings.gamma), "mean_life", "survival", "availability", "mtbf")
    for entry in entries:
        if entry.rules.is_headline and not (study.systems and entry.item[0] == "units"):
            values = known_values(entry.answer)
            if entry.analysis.gives_life and "mtbf" in values:
                del values["mean_life"]  # a module's MTBF is its MTTF
            results = [
                f"{value.label} – {result_text(value)}"
                for value in values.values()
                if value.key in keys
            ]
            name = entry.job.origin.name
            if study.systems and entry.analysis.gives_life:
                name = from_new(name)
            if results:
                yield f"{name}. {'; '.join(results)}."
