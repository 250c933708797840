"""Everything that is required of the study's arrays and stations, beside what is calculated."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Value
from workbench.analyses.in_service import IN_SERVICE
from workbench.analyses.life.life_results import gamma_key
from workbench.analyses.requirements.life_requirements import has_requirements
from workbench.analyses.verdict import Check
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.numerals import format_exact
from workbench.common.places import value_at
from workbench.exporting.presentation import value_text, verdict_text
from workbench.exporting.verdict_table import calculated
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.plans import plan_place
from workbench.study.schema.arrays import Array
from workbench.study.schema.criteria import SWITCHES
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

from ...forms.fields import TextField
from ...forms.form import Form
from ...results.current_verdict import check_colour, current_verdict
from ...widgets import theme
from ...widgets.controls import heading, paragraph
from ..editor import Editor

REQUIREMENTS: Place = ("requirements",)
# Each field with the key of its result.
_IN_SERVICE = {
    "mtbf": "mtbf",
    "restoration_time": "restoration",
    "availability": "availability",
    "utilisation": "utilisation",
    "survival_in_service": "survival",
    "readiness": "readiness",
}
_FROM_NEW = ("gamma_life", "survival", "mean_life")
_QUALIFIERS = {"survival_in_service": "mission", "gamma_life": "gamma", "survival": "time"}
_RANGE_LOSSES = ("transmit_range_loss", "two_way_range_loss")
_CALCULATED, _VERDICT = 3, 4


def input_of(study: Study, check: Check) -> Place:
    """Where the requirement is typed."""
    item, key = value_at(study, check.item), check.value.key
    if not isinstance(item, System):
        return check.item
    if key == "assigned_life":
        plan = plan_place(study, item)
        return (*plan, "life" if value_at(study, plan).years is None else "years")
    if key in _RANGE_LOSSES:
        return (*check.item, "criteria", key)
    if check.is_from_new:
        field = next((name for name in _FROM_NEW if key.startswith(name)), "gamma_life")
        return (*check.item, "requirements", field)
    # A station also judges an array that works in it under another station's plan.
    array_id, _colon, key = key.rpartition(":")
    field = next(name for name, own in _IN_SERVICE.items() if own == key)
    return (*(("arrays", array_id) if array_id else check.item), "requirements", field)


@dataclass(frozen=True)
class _Row:
    calculated: QLabel
    verdict: QLabel


class RequirementsEditor(Editor):
    is_wide = True

    @property
    def systems(self) -> list[System]:
        """The whole ones first."""
        study = with_every_item_named(self.document.study)
        return sorted(study.systems, key=lambda each: study.plan_owner(each) is not each)

    def _is_whole(self, system: System) -> bool:
        return self.document.study.plan_owner(system).id == system.id

    def shape(self) -> Hashable:
        return tuple((each.id, each.name, self._is_whole(each)) for each in self.systems)

    def also_wanted(self) -> Collection[str]:
        return {f"{IN_SERVICE.kind}:{each.id}" for each in self.systems}

    def build(self) -> None:
        self.rows: dict[Place, _Row] = {}
        self._lives: list[tuple[Place, QLabel, Form]] = []
        self._losses: list[tuple[Place, Form]] = []
        for at, system in enumerate(self.systems):
            is_open = at == 0 or has_requirements(system)
            self.add_fold(system.name, self._grid(system), is_open=is_open, key=system.id)
        self.body.addStretch()

    def _grid(self, system: System) -> QGridLayout:
        grid, place = QGridLayout(), (*system.place, "requirements")
        grid.setVerticalSpacing(3)
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(_VERDICT, 1)
        grid.addWidget(heading(_("In service, under the plan")), 0, 0)
        for column, title in (
            (1, _("Required")),
            (_CALCULATED, _("Calculated")),
            (_VERDICT, _("Verdict")),
        ):
            side = (
                Qt.AlignmentFlag.AlignRight if column == _CALCULATED else Qt.AlignmentFlag.AlignLeft
            )
            grid.addWidget(QLabel(title), 0, column, side)
        if self._is_whole(system):
            plan = (*system.place, "plan")
            label, form = QLabel(), self.form(plan, "life", "years")
            self._lives.append((plan, label, form))
            self._add_row(grid, system, label, form)
        for name in (*_IN_SERVICE, *_FROM_NEW):
            if name == _FROM_NEW[0]:
                self._add_range_losses(grid, system)
                grid.addWidget(heading(_("From new, with no service")), grid.rowCount(), 0, 1, 2)
            form, line = self.form(place, name), grid.rowCount()
            label = QLabel(_(form.fields[name].caption.label))
            label.setBuddy(form.fields[name])
            self._add_row(grid, system, label, form)
            if name in _QUALIFIERS:
                grid.addWidget(
                    self.form(place, _QUALIFIERS[name]), line, 2, Qt.AlignmentFlag.AlignTop
                )
            row = self.rows[*place, name] = _Row(QLabel(), paragraph())
            grid.addWidget(row.calculated, line, _CALCULATED, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(row.verdict, line, _VERDICT)
        return grid

    def _add_range_losses(self, grid: QGridLayout, system: System) -> None:
        criteria = (*system.place, "criteria")
        for name in _RANGE_LOSSES if isinstance(system, Array) else ():
            tick = self.form(criteria, SWITCHES[name])
            self._losses.append(((*criteria, SWITCHES[name]), self.form(criteria, name)))
            self._add_row(grid, system, tick, self._losses[-1][1])

    @staticmethod
    def _add_row(grid: QGridLayout, system: System, label: QWidget, form: Form) -> None:
        line = grid.rowCount()
        form.head_by(system.name)
        grid.addWidget(label, line, 0)
        grid.addWidget(form, line, 1)

    def refresh(self) -> None:
        super().refresh()
        study, systems = self.document.study, self.systems
        usual = format_exact(study.settings.mission_time)
        for form in self.forms:
            if isinstance(field := form.fields.get("mission"), TextField):
                field.edit.setPlaceholderText(usual)
        for plan, label, form in self._lives:
            name = "life" if value_at(study, plan).years is None else "years"
            label.setText(_(form.fields[name].caption.label))
            form.show_only(name)
            form.head_by(next(each.name for each in systems if each.place == plan[:2]))
        for switch, form in self._losses:
            form.setEnabled(value_at(study, switch))

    def show_results(self) -> None:
        super().show_results()
        study = self.document.study
        verdict = current_verdict(study, self.runner.known)
        compared = verdict.compared if verdict else []
        # Of two checks of one requirement, the worse is shown.
        worst_last = sorted(compared, key=lambda each: (not each.is_met, each.is_met is False))
        checks = {input_of(study, each): each for each in worst_last}
        free = self._values()
        for place, row in self.rows.items():
            check, value = checks.get(place), free.get(place)
            row.calculated.setText(
                calculated(check) if check else value_text(value) if value else ""
            )
            is_due = verdict is None and value_at(study, place) is not None
            row.verdict.setText(verdict_text(check.value) if check else _("calculating…") * is_due)
            ink = check_colour(check) if check else theme.text_colour(0.5)
            style = f"color: {ink.name(QColor.NameFormat.HexArgb)}"
            if row.verdict.styleSheet() != style:
                row.verdict.setStyleSheet(style)

    def _values(self) -> dict[Place, Value]:
        """What is calculated whether it is required or not, by the place of its requirement."""
        study, values = self.document.study, {}
        for result in self.runner.results:
            kind, item = result.wanted.origin.kind, result.wanted.origin.item
            if (
                result.is_stale
                or result.section is None
                or (*item, "requirements", "mtbf") not in self.rows
            ):
                continue
            fields = {key: name for name, key in _IN_SERVICE.items() if kind == IN_SERVICE.kind}
            if analysis_of(kind).gives_life:
                gamma = value_at(study, item).requirements.gamma
                fields = {"mean_life": "mean_life", gamma_key(gamma): "gamma_life"}
            for value in result.section.values:
                if (
                    value.key in fields
                    and value.is_known
                    and value.model in (None, study.settings.model)
                ):
                    values[*item, "requirements", fields[value.key]] = value
        return values
