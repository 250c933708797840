"""The maintenance plan of a top-level system."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel

from workbench.common.i18n import _
from workbench.common.places import with_value
from workbench.study.building.inventory import arrays_of
from workbench.study.editing.assumed import assumed_places, with_assumed
from workbench.study.editing.plans import in_hours, in_years, units_in_use
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import PRICES, Plan
from workbench.study.schema.strategy import KINDS
from workbench.study.schema.units import Unit

from ...forms.combo_box import ComboBox
from ...forms.fields import ChoiceField
from ...forms.form import Form
from ...tasks.runner import Result
from ...widgets.controls import button, paragraph, row
from .plan_link import PlanReader, plan_summary
from .strategy_editor import RULES, rules_in_force

_LONGEST_NAME = 28


class PlanEditor(PlanReader):
    """What is set once folds away, and leaves room for the results."""

    @property
    def is_governed(self) -> bool:
        return self.plan_place != self.place

    @property
    def arrays(self) -> list[Array]:
        return arrays_of(self.document.study, self.item)

    @property
    def borrowed(self) -> list[Result]:
        return self.in_service(self.owner) if self.is_governed and not self.results else []

    def shape(self) -> Hashable:
        study = self.document.study
        named: list[Array | Unit] = [*self.arrays, *units_in_use(study, self.item)]
        set_aside = tuple((each.id, each.plan) for each in self._with_plans_set_aside())
        return self.is_governed, tuple((each.id, each.name) for each in named), set_aside

    def build(self) -> None:
        self.link = None
        if self.is_governed:
            self.body.addWidget(self.new_link())
        else:
            self._add_life_and_policy()
            self._add_rules()
            self._add_folds()
        self._add_plans_set_aside()
        self.add_findings("plan", "types")

    def _add_life_and_policy(self) -> None:
        self.life_unit = ComboBox()
        self.life_unit.addItems([_("in operating hours"), _("in years")])
        self.life_unit.setSizeAdjustPolicy(ComboBox.SizeAdjustPolicy.AdjustToContents)
        self.life_unit.setAccessibleName(_("Assigned life"))
        self.life_unit.activated.connect(self._count_life_in)
        self._life = self.form(self.place, "life", "years")
        self.body.addLayout(row(self._life, self.life_unit, None))
        self.body.addWidget(self.form(self.place, "hours_a_year"))
        self._policy = self.form(self.place, "policy", "period", across=2)
        self.body.addWidget(self._policy)

    def _add_rules(self) -> None:
        self._rules: list[tuple[QLabel, Form]] = []
        for array in self.arrays:
            title = paragraph(_("The strategy's rules for “{name}”:").format(name=array.name))
            form = self.form((*array.place, "strategy"), *RULES, across=2)
            self._rules.append((title, form))
            self.body.addWidget(title)
            self.body.addWidget(form)

    def _add_folds(self) -> None:
        self._ticks = self.form(self.place, "is_checked", "service_stops", across=2)
        self.body.addWidget(self._ticks)
        units, grid = units_in_use(self.document.study, self.item), QGridLayout()
        grid.setVerticalSpacing(2)
        for column, text in enumerate((_("Restoration time"), _("A failed piece is replaced")), 1):
            grid.addWidget(QLabel(text), 0, column)
        self._ways: dict[str, Form] = {}
        for line, unit in enumerate(units, 1):
            name = paragraph(unit.name[:_LONGEST_NAME] + "…" * (len(unit.name) > _LONGEST_NAME))
            name.setWordWrap(False)
            time = self.form(unit.place, "restoration_time")
            way = self._ways[unit.id] = self.form((*self.place, "types", unit.id), "replaced")
            name.setMinimumHeight(way.fields["replaced"].sizeHint().height())
            for column, widget in enumerate((name, time, way)):
                grid.addWidget(widget, line, column, Qt.AlignmentFlag.AlignTop)
            for form in (time, way):
                form.head_by(unit.name)
        grid.setColumnStretch(2, 1)
        is_wanting = any(unit.restoration_time is None for unit in units)
        self.add_fold(
            _("Replacement of each type"),
            grid,
            self.form(self.place, "replaced"),
            is_open=is_wanting and self.item.plan.planned_time is None,
        )
        asked = self.item.requirements
        is_timed = bool(asked.restoration_time or asked.utilisation)
        self.add_fold(
            _("Times and costs"),
            self.form(self.place, *PRICES, "downtime_cost", "seed", across=2),
            is_open=is_timed,
        )

    def _with_plans_set_aside(self) -> list[Array]:
        """The station's arrays that had plans of their own before."""
        if isinstance(self.item, Array) and not self.is_governed:
            return []
        return [array for array in self.arrays if array.plan != Plan()]

    def _add_plans_set_aside(self) -> None:
        text = _("“{name}” has a plan of its own, which is not in force. {plan}.")
        for array in self._with_plans_set_aside():
            words = paragraph(text.format(name=array.name, plan=plan_summary(array.plan)))
            place, action = (*array.place, "plan"), _("Delete the unused plan")
            line = row(words, button(action, partial(self.document.set, place, Plan(), action)))
            line.setStretch(0, 1)
            self.body.addLayout(line)

    def refresh(self) -> None:
        super().refresh()
        if self.is_governed:
            return
        plan: Plan = self.item.plan
        self.life_unit.setCurrentIndex(int(plan.years is not None))
        self._life.show_only("life" if plan.years is None else "years")
        self._policy.show_only("policy", *["period"] * (plan.policy == "period"))
        self._ticks.show_only("is_checked", *["service_stops"] * (plan.policy != "failure"))
        for array, (title, form) in zip(self.arrays, self._rules, strict=True):
            form.show_only(*rules_in_force(array.under(plan).strategy))
            form.setVisible(plan.policy in KINDS)
            title.setVisible(plan.policy in KINDS and not isinstance(self.item, Array))
        # With nothing in reserve the station stands, so its unit cannot wait.
        members = getattr(self.item, "members", ())
        in_arrays = {unit_id for array in self.arrays for unit_id in array.unit_ids}
        may_wait = in_arrays | {each.item for each in members if each.reserve}
        for unit_id, way in self._ways.items():
            way.enable(unit_id in may_wait, "replaced")
            field = way.fields["replaced"]
            assert isinstance(field, ChoiceField)
            is_member = any(each.item == unit_id for each in members)
            usual = _("as usual: at once") if is_member else _("as usual: at the next service")
            field.renamed = {} if is_member and unit_id in in_arrays else {"usual": usual}
            field.refresh()

    def _count_life_in(self, index: int) -> None:
        plan = self.item.plan
        if bool(index) != (plan.years is not None):
            counted = in_years(plan) if index else in_hours(plan)
            old, new = ((*self.place, name) for name in ("life", "years")[:: 1 if index else -1])
            study = with_value(self.document.study, self.place, counted)
            if old in assumed_places(self.document.study):
                study = with_assumed(study, [new])
            self.document.edit(_("Change the unit of the assigned life"), study, self.place)
