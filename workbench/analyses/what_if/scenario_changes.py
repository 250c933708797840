"""The table of what each scenario changes."""

from contextlib import suppress

from workbench.analyses.core.section import Cell, Column, Offer, Section, Table
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import NO_VALUE
from workbench.common.places import exists, value_at
from workbench.study.editing.inputs import input_name, input_text, is_in_use
from workbench.study.editing.scenario_edits import in_scenario, lost_changes
from workbench.study.schema.study import Study

PAGE = ("scenarios",)


def changes_section(study: Study) -> Section:
    rows: list[list[Cell]] = []
    offers, notices = {}, []
    for scenario in study.scenarios:
        lost, varied = lost_changes(study, scenario), study
        with suppress(InputError):  # the comparison reports it
            varied = in_scenario(study, scenario)
        for change in scenario.changes:
            place, rest = (
                change.input,
                tuple(each for each in scenario.changes if each is not change),
            )
            offers[len(rows)] = Offer(
                _("Drop this change"), [((*scenario.place, "changes"), rest)], _("Drop")
            )
            if change in lost:
                rows.append([scenario.name, _lost_name(study, place), NO_VALUE, NO_VALUE])
                continue
            name = input_name(study, place)
            before, after = (
                input_text(study, place, each) for each in (value_at(study, place), change.value)
            )
            if not is_in_use(varied, place):
                after = _("{value} (not in use)").format(value=after)
                text = _("“{name}” changes {input}, which its other settings leave unused.")
                notices.append(
                    Notice(Severity.WARNING, text.format(name=scenario.name, input=name), PAGE)
                )
            rows.append([scenario.name, name, before, after])
        if lost:
            text = _(
                "“{name}” changes inputs that have been deleted. They are passed over: {count}."
            )
            notices.append(
                Notice(Severity.WARNING, text.format(name=scenario.name, count=len(lost)), PAGE)
            )
    labels = {
        "scenario": _("Scenario"),
        "input": _("Input"),
        "baseline": _("Baseline"),
        "value": _("Changed to"),
    }
    columns = [Column(key, label) for key, label in labels.items()]
    tables = [Table("changes", _("Changed inputs"), columns, rows, offers=offers)] if rows else []
    return Section(tables=tables, notices=notices)


def _lost_name(study: Study, place: Place) -> str:
    """As much of it as is left."""
    owner = getattr(value_at(study, place[:2]), "name", "") if exists(study, place[:2]) else ""
    return " › ".join(filter(None, (owner, _("(deleted)"))))
