"""The review of a whole list's predicted rates, before any of them goes into the study."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel

from workbench.common.field_specs import Choice, captions, numbers
from workbench.common.i18n import _, ngettext
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT
from workbench.common.numerals import format_exact, format_quantity
from workbench.parts.conditions import Conditions
from workbench.parts.library import has_rate
from workbench.parts.part import Part
from workbench.parts.proposals import Basis, Proposal, Proposals, Tally, tally, with_kind

from ..forms.combo_box import ComboBox
from ..tasks.runner import Task
from ..widgets.controls import button, finding_label, paragraph, row, tint_finding, tooltip
from .kind_picker import KindPicker
from .number_box import NumberBox
from .prediction_table import PredictionTable
from .target import Draft, RateDialog, Target
from .working import Working

# A longer list is summed off the window's thread.
_SHORT_LIST = 300


class Prediction(RateDialog):
    """`remember` puts the parts' kinds into the user's library."""

    def __init__(
        self,
        target: Target,
        found: Proposals,
        remember: Callable[[Sequence[Part]], None],
        caution: str = "",
    ) -> None:
        super().__init__(target, _("Predict the failure rates"), _("Accept"))
        self._rows = {each.row: each for each in (*found.rows, *found.joints)}
        self._corrected: set[int] = set()
        self._remember = remember
        self._task: Task | None = None
        self.conditions = target.conditions_to_predict
        self.environment, self.quality = self._choice("works_in"), self._choice("parts_quality")
        self.ambient = NumberBox(numbers(Conditions)["ambient"])
        self.ambient.edit.setText(format_exact(self.conditions.ambient))
        self.ambient.setToolTip(tooltip(_(self.ambient.number.hint)))
        head = QHBoxLayout()
        for name, control, stretch in (
            ("works_in", self.environment, 3),
            ("parts_quality", self.quality, 1),
            ("ambient", self.ambient, 0),
        ):
            label = QLabel(_(captions(Conditions)[name].label))
            label.setBuddy(control)
            head.addWidget(label)
            head.addWidget(control, stretch)
        self.summary, self.table = finding_label(), PredictionTable()
        self.change_kind = button(_("Change the kind…"), self._pick)
        self.working = button(_("Working and inputs…"), self._show_working)
        pieces = sum(each.part.quantity or 0 for each in found.joints)
        self.joints = QCheckBox(_("Add the solder joints: {count}").format(count=pieces))
        self.remembering = QCheckBox(_("Remember my corrections in the library"))
        self.remembering.setEnabled(False)
        tools = row(self.change_kind, self.working, None, self.joints, self.remembering)
        self.arrange(head, self.summary, self.table, tools, *[paragraph(caution)] * bool(caution))
        self.joints.setVisible(bool(found.joints))
        room = target.context.parent.size()
        self.resize(min(1280, room.width() - 40), min(900, room.height() - 50))
        for changed in (
            *(self.environment.currentIndexChanged, self.quality.currentIndexChanged),
            *(self.ambient.edit.textChanged, self.joints.toggled),
        ):
            changed.connect(self._count)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.table.doubleClicked.connect(self.change_kind.click)
        self.finished.connect(self._stop)
        self._count()

    def _choice(self, name: str) -> ComboBox:
        combo, caption = ComboBox(), captions(Conditions)[name]
        assert isinstance(caption, Choice)
        for key, label in caption.options.items():
            if key != "unstated":
                combo.addItem(_(label), key)
        combo.setCurrentIndex(combo.findData(getattr(self.conditions, name)))
        return combo

    def _proposed(self) -> list[Proposal]:
        size, has_joints = len(self.target.parts), self.joints.isChecked()
        return [each for each in self._rows.values() if has_joints or each.row < size]

    def _stop(self) -> None:
        if self._task is not None:
            self._task.cancelled = True

    def _count(self) -> None:
        self._stop()
        is_good, ambient = self.ambient.read()
        self.proceed.setEnabled(is_good)
        if not is_good:
            self.summary.setText(_("Correct the marked figure to see the rate."))
            return
        self.conditions = conditions = replace(
            self.conditions,
            works_in=self.environment.currentData(),
            parts_quality=self.quality.currentData(),
            ambient=ambient,
        )
        rows, unit = self._proposed(), self.target.unit

        def work() -> Tally:
            return tally(rows, conditions, unit.life_factor)

        if len(rows) <= _SHORT_LIST:
            self._show(work())
        else:
            self.summary.setEnabled(False)
            self._task = self.target.context.runner.run(unit.name, work, self._show, is_long=False)

    def _show(self, found: Tally) -> None:
        self._task = None
        self.table.show_tally(found, {line.proposal.row for line in self.table.selected_lines()})
        self.summary.setText(" ".join(self._findings(found)))
        self.summary.setEnabled(True)
        tint_finding(self.summary, is_bad=found.lacking > 0)
        self._enable()

    def _findings(self, found: Tally) -> list[str]:
        rate = format_quantity(found.total, PER_MILLION_HOURS)
        if found.lacking:
            text = ngettext(
                "The MTBF is unknown: {count} row has no rate or quantity. The rest give {rate}.",
                "The MTBF is unknown: {count} rows have no rate or quantity. The rest give {rate}.",
                found.lacking,
            )
            return [text.format(count=found.lacking, rate=rate)]
        if not found.total:
            return [_("No row has a rate above zero.")]
        text = _("The module's failure rate is {rate}, and its MTBF is {time}.")
        lines = [text.format(rate=rate, time=format_quantity(1 / found.total, HOURS))]
        parts = [each.part for each in self._rows.values()]
        if any(part.gamma_life or part.weibull_mean or part.dn_mean for part in parts):
            lines.append(_("Wear-out is not counted here."))
        if self.target.unit.inner_ids:
            lines.append(_("Inner modules are not counted here."))
        if found.guessed:
            share = format_quantity(found.guessed / found.total, PERCENT, 2)
            lines.append(_("Guessed kinds give {share} of the rate.").format(share=share))
        return lines

    def _selected(self) -> list[Proposal]:
        """Those whose rate a kind would give."""
        chosen = (self._rows[line.proposal.row] for line in self.table.selected_lines())
        return [each for each in chosen if each.basis not in (Basis.TYPED, Basis.LIBRARY)]

    def _enable(self) -> None:
        self.change_kind.setEnabled(bool(self._selected()))
        self.working.setEnabled(len(self.table.selected_lines()) == 1)

    def _pick(self) -> None:
        rows = self._selected()

        def choose(kind: str) -> None:
            for each in rows:
                self._rows[each.row] = Proposal(each.row, with_kind(each.part, kind), Basis.CHOSEN)
            self._note_corrections([each.row for each in rows])

        KindPicker(self, rows[0].part.kind, choose).open()

    def _show_working(self) -> None:
        at = self.table.selected_lines()[0].proposal.row
        Working(
            Draft(self, at, self._rows[at].part, self.conditions, partial(self._take, at))
        ).open()

    def _take(self, at: int, part: Part) -> None:
        before = self._rows[at]
        is_other = part.kind != before.part.kind or part.certainty != before.part.certainty
        if has_rate(part) and part.source != before.part.source:
            self._rows[at] = Proposal(at, part, Basis.TYPED, part.source)
        elif has_rate(part) or not is_other:
            self._rows[at] = before._replace(part=part)
        else:
            self._rows[at] = Proposal(at, part, Basis.CHOSEN)
        self._note_corrections([at] if is_other else [])

    def _note_corrections(self, rows: Sequence[int]) -> None:
        self._corrected.update(at for at in rows if at < len(self.target.parts))
        self.remembering.setEnabled(bool(self._corrections()))
        self._count()

    def _corrections(self) -> list[Part]:
        rows = (self._rows[at] for at in sorted(self._corrected))
        return [each.part for each in rows if each.basis is Basis.CHOSEN]

    def _apply(self) -> None:
        rows = {each.row: each.part for each in self._proposed()}
        self.target.change(rows, self.windowTitle(), self.conditions)
        self.accept()
        if self.remembering.isChecked() and (corrections := self._corrections()):
            self._remember(corrections)
