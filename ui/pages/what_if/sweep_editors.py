"""Sweeps and the tornado chart."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QLabel
from shiboken6 import isValid

from workbench.analyses.core.section import Value
from workbench.analyses.what_if import results
from workbench.analyses.what_if.goal_seek import default_range
from workbench.analyses.what_if.served import leading_index
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS, PLAIN, Measure
from workbench.common.numerals import format_number
from workbench.common.places import exists, value_at
from workbench.study.editing.varied_inputs import (
    DESIGN,
    Input,
    input_at,
    joint_inputs,
    varied_inputs,
)
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Span

from ...charts.panel import ChartPane, charts_of
from ...forms.fields import Field, NumberField
from ...forms.picker import Picker
from ...tasks.runner import Task
from ..editor import Editor

_LESS_IS_BETTER = ("failures", "restoration", "wait", "cost_per_hour", "services", "pieces")


def _labelled(picker: Picker) -> QHBoxLayout:
    line, label = QHBoxLayout(), QLabel(picker.accessibleName())
    label.setBuddy(picker)
    line.addWidget(label)
    line.addWidget(picker, 1)
    return line


def _measured(field: Field, measure: Measure) -> NumberField:
    """A field that is typed in the unit of whatever was picked."""
    assert isinstance(field, NumberField)
    if field.number.measure != measure:
        field.number = replace(field.number, measure=measure)
        field.edit.setText(field.as_text(field.value))
        for label in field.findChildren(QLabel):
            label.setText(measure.label)
    return field


def _aim(value: Value) -> str:
    is_ceiling = value.measure is PER_MILLION_HOURS or value.key in _LESS_IS_BETTER
    return (
        "most" if (value.requirement.is_ceiling if value.requirement else is_ceiling) else "least"
    )


class _ResultEditor(Editor):
    """A page that follows one result. The list of results is made on a worker thread."""

    _design: Study | None = None
    _listing: Task | None = None
    _options: tuple[results.Option, ...] = ()

    @property
    def key(self) -> ResultKey:
        key = results.resolved(self.document.study, self.item.result, self.is_new)
        own = [each.value for each in self._options if each.key.section == key.section]
        return replace(key, value=leading_index(own)) if own and not key.value else key

    @property
    def is_new(self) -> bool:
        return True

    @property
    def item(self) -> Any:
        return value_at(self.document.study, self.place)

    @property
    def option(self) -> results.Option | None:
        key = self.key
        alike = [o for o in self._options if replace(o.key, model=key.model) == key]
        models = (key.model or self.document.study.settings.model, None)
        return next((each for each in alike if each.key.model in models), None)

    def result_line(self) -> QHBoxLayout:
        self.result_picker = Picker(_("Result"), lambda: [(o.name, o) for o in self._options])
        self.result_picker.picked.connect(self.pick_result)
        self.setFocusProxy(self.result_picker)
        return _labelled(self.result_picker)

    def pick_result(self, option: results.Option) -> None:
        self.change(_("Result"), result=option.key)

    def change(self, label: str, **changes: Any) -> None:
        action = _("Change “{field}”").format(field=label)
        self.document.set(self.place, replace(self.item, **changes), action)

    def refresh(self) -> None:
        super().refresh()
        study = self.document.study
        design = study.excerpt(*(str(place[1]) for place in study.item_places))
        if design != self._design:
            self._design = design
            if self._listing is not None:
                self._listing.cancelled = True
            ready = {
                each.done.key: (each.done, each.whole)
                for each in self.runner.results
                if each.done and each.whole
            }
            work = partial(results.options, design, ready)
            self._listing = self.runner.run(_("Result"), work, self._list, self._fail, False)
        self.show_choices()

    def show_choices(self) -> None:
        missing = "…" if self._listing else _("none")
        self.result_picker.show_text(option.name if (option := self.option) else missing)

    def _list(self, options: list[results.Option]) -> None:
        if isValid(self) and exists(self.document.study, self.place):
            self._options, self._listing = tuple(options), None
            self.result_picker.reload()
            self.show_choices()

    def _fail(self, error: Exception) -> None:
        raise error


class SweepEditor(_ResultEditor):
    @property
    def is_new(self) -> bool:
        return not self.item.across.input

    def shape(self) -> Hashable:
        return bool(self.item.family.input)

    def build(self) -> None:
        self.pickers = {
            "across": Picker(_("Input"), self._inputs),
            "family": Picker(_("Second input"), lambda: [(_("none"), ()), *self._inputs()]),
        }
        self.body.addWidget(self.form(self.place, "name"))
        self.body.addLayout(self.result_line())
        self._ranges, self._counts = {}, {}
        for name, count in (("across", "points"), ("family", "curves")):
            self.pickers[name].picked.connect(partial(self._pick_input, name))
            self.body.addLayout(_labelled(self.pickers[name]))
            if name == "across" or self.item.family.input:
                ends = self.form((*self.place, name), "start", "stop", "logarithmic", across=3)
                self._ranges[name], line = ends, QHBoxLayout()
                line.addWidget(ends, 3)
                self._counts[name] = self.form(self.place, count)
                line.addWidget(self._counts[name], 1)
                self.body.addLayout(line)
        self._goal = self.form(self.place, "aim", "target", across=2)
        self.body.addWidget(self._goal)
        self.add_findings()

    def pick_result(self, option: results.Option) -> None:
        if option.key != self.key:
            self.change(_("Result"), result=option.key, target=None, aim=_aim(option.value))

    def show_choices(self) -> None:
        super().show_choices()
        study, option = self.document.study, self.option
        # Until the result's unit is known, a typed target would be a guess.
        _measured(self._goal.fields["target"], option.value.measure if option else PLAIN)
        self._goal.enable(option is not None, "target")
        for name, picker in self.pickers.items():
            span = getattr(self.item, name)
            given: Input | None = None
            with suppress(InputError):
                given = input_at(study, span.input)
            missing = _("(deleted)") if span.input else _("none")
            picker.show_text(given.name(study) if given else missing)
            if name in self._ranges:
                self._show_range(name, span, given)

    def _show_range(self, name: str, span: Span, given: Input | None) -> None:
        """A choice has no range, and takes all its options along the axis."""
        number = given.field if given and isinstance(given.field, Number) else None
        form, measure = self._ranges[name], number.measure if number else PLAIN
        form.setEnabled(number is not None)
        self._counts[name].setEnabled(name == "family" or not (given and given.options))
        hints = ["", ""]
        if number and given and given.value is not None:
            ends = default_range(number, given.value, span.logarithmic)
            hints = [format_number(end, measure) for end in ends]
        for end, hint in zip(("start", "stop"), hints, strict=True):
            _measured(form.fields[end], measure).edit.setPlaceholderText(hint)

    def _inputs(self) -> list[tuple[str, Place]]:
        study = self.document.study
        found = (*joint_inputs(study), *varied_inputs(study, *DESIGN))
        return [(each.name(study), each.place) for each in found]

    def _pick_input(self, name: str, place: Place) -> None:
        # The result is fixed now, so that an item added later never takes over the sweep.
        if tuple(place) != getattr(self.item, name).input:
            changes: dict[str, Any] = {"result": self.key, name: Span(tuple(place))}
            if not self.item.result.section and self.item.target is None and self.option:
                changes["aim"] = _aim(self.option.value)
            self.change(_("Input"), **changes)


class SensitivityEditor(_ResultEditor):
    """The names of the tornado's bars are long, so it gets the room of the editor."""

    draws_charts = True

    def build(self) -> None:
        line = self.result_line()
        line.addWidget(self.form(self.place, "is_exported"))
        self.body.addLayout(line)
        self.body.addWidget(self.form(self.place, "step", "degrees", across=2))
        self.pane = ChartPane(0)
        self.pane.picture_wanted.connect(self.picture_wanted)
        self.pane.keep_whole()
        self.body.addWidget(self.pane)
        self.add_findings()

    def show_results(self) -> None:
        super().show_results()
        self.pane.show_charts(charts_of(self.results))
