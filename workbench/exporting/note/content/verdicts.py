"""What is required against what was found, what is assumed or missing, and the conclusion."""

from collections.abc import Iterator, Sequence

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Method
from workbench.analyses.life.life_results import from_new, gamma_key
from workbench.analyses.verdict import Check, Verdict
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Severity
from workbench.common.numerals import format_quantity
from workbench.exporting.note.content.draft import Draft
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.inputs import design_model_sentence, unsourced_rates
from workbench.exporting.note.content.results import under_design_model
from workbench.exporting.presentation import value_text
from workbench.exporting.verdict_table import check_sentence, compliance_table
from workbench.parts.part import DEFAULT_GAMMA
from workbench.study.schema.study import Study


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


def write_compliance(draft: Draft, study: Study, verdict: Verdict) -> None:
    if not verdict.compared:
        draft.say(Verdict(()).sentence)
        return
    draft.table(compliance_table(verdict.checks), is_whole=True)
    has_parts = any(unit.law is None for unit in study.units)
    draft.say(
        design_model_sentence(study.settings.model) if has_parts else "",
        _(
            "The margin of a time is a share of the required time. The margin of a probability "
            "is the unused share of its allowed shortfall from 1."
        ),
    )


def write_shortfalls(draft: Draft, verdict: Verdict) -> None:
    draft.items(_("These requirements are not met:"), map(check_sentence, verdict.missed))
    unchecked = [each for each in verdict.unconfirmed if not each.value.is_known]
    draft.items(_("These requirements could not be checked:"), map(check_sentence, unchecked))
    doubtful = [check_sentence(each) for each in verdict.unconfirmed if each.value.is_known]
    draft.items(_("The error of the calculation leaves these requirements in doubt:"), doubtful)


def write_conclusion(
    draft: Draft, study: Study, entries: Sequence[Entry], verdict: Verdict
) -> None:
    draft.items(_("The calculation gives these main results:"), _main_results(study, entries))
    write_shortfalls(draft, verdict)
    draft.say(verdict.sentence, is_bold=True)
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
                name = f"{entry.section.title} ({value.model.label})"
                yield check_sentence(Check(entry.item, name, value))


def _main_results(study: Study, entries: Sequence[Entry]) -> Iterator[str]:
    keys = (
        gamma_key(study.settings.gamma),
        "mean_life",
        "survival",
        "availability",
        "utilisation",
        "mtbf",
    )
    for entry in entries:
        if entry.rules.is_headline and not (study.systems and entry.item[0] == "units"):
            results = [
                f"{value.label} – {value_text(value)}"
                + (
                    ""
                    if value.method in (Method.EXACT, Method.FORMULA)
                    else f" ({value.method.label})"
                )
                for value in under_design_model(study, entry.section)
                if value.key in keys and value.is_known
            ]
            name = entry.job.origin.name
            if study.systems and analysis_of(entry.job.origin.kind).gives_life:
                name = from_new(name)
            if results:
                yield f"{name}. {'; '.join(results)}."
