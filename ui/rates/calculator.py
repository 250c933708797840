"""A rate calculator, whose form follows from the fields of its calculation."""

from dataclasses import replace
from html import escape

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QTextBrowser, QVBoxLayout

from workbench.common.errors import InputError
from workbench.common.field_specs import numbers
from workbench.common.i18n import N_, _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.numerals import format_exact, format_quantity
from workbench.parts.acceleration import (
    FIT,
    AcceleratedTest,
    CeramicCapacitor,
    MakersFigure,
    RateEstimate,
    TantalumCapacitor,
)
from workbench.parts.part import Part
from workbench.parts.temperature import temperature_of

from ..widgets.controls import finding_label, paragraph, stack
from .number_box import NumberBox
from .target import RateDialog, Target

CALCULATORS: dict[type, str] = {
    MakersFigure: N_("Rate from the maker's figure"),
    AcceleratedTest: N_("Rate from an accelerated test"),
    CeramicCapacitor: N_("Rate of a ceramic capacitor"),
    TantalumCapacitor: N_("Rate of a tantalum capacitor"),
}


class Calculator(RateDialog):
    def __init__(self, target: Target, kind: type) -> None:
        super().__init__(target, _(CALCULATORS[kind]), _("Put into the row"))
        self._kind = kind
        self._estimate: RateEstimate | None = None
        self.boxes = {name: NumberBox(number) for name, number in numbers(kind).items()}
        self.finding, self.working = finding_label(), QTextBrowser()
        form, results, halves = QFormLayout(), QVBoxLayout(), QHBoxLayout()
        for box in self.boxes.values():
            form.addRow(_(box.number.label), box)
            box.edit.textChanged.connect(self._calculate)
        self.working.setMinimumWidth(460)
        stack(results, self.finding, self.working)
        form.setVerticalSpacing(10)
        halves.addLayout(form)
        halves.addLayout(results, 1)
        self.arrange(halves, paragraph(target.selection_text))
        if kind is MakersFigure and target.selected:
            for box in self.boxes.values():
                box.edit.setPlaceholderText("")  # which of them are needed depends on the others
            known = self._temperature(target.parts[target.selected[0]])
            self.boxes["use_temperature"].edit.setText(format_exact(known))
        self._calculate()

    def _calculate(self) -> None:
        read = {name: box.read() for name, box in self.boxes.items()}
        self._estimate, finding = None, _("Fill in the figures to see the rate.")
        if any(box.problem.text() for box in self.boxes.values()):
            finding = _("Correct the marked figure to see the rate.")
        elif all(is_good for is_good, _value in read.values()):
            try:
                self._estimate = self._kind(
                    **{key: pair[1] for key, pair in read.items()}
                ).estimate()
            except InputError as error:
                if error.place:
                    self.boxes[str(error.place[0])].mark(str(error))
                finding = (
                    _("Correct the marked figure to see the rate.") if error.place else str(error)
                )
        lines = []
        if estimate := self._estimate:
            rate, fit = (format_quantity(estimate.rate, unit) for unit in (PER_MILLION_HOURS, FIT))
            finding = f"λ = {rate} = {fit}\n{estimate.caution}".strip()
            lines = [
                f"<b>{escape(step.label)}</b><br>{escape(step.symbols)}<br>= {escape(step.working)}"
                for step in estimate.steps
            ]
            if self._kind is not TantalumCapacitor:
                lines.append(escape(_("A prime (′) marks the test. AT takes kelvins.")))
        self.finding.setText(finding)
        self.working.setHtml("".join(f"<p>{line}</p>" for line in lines))
        self.proceed.setEnabled(bool(estimate and self.target.selected))

    def changed_rows(self) -> dict[int, Part]:
        return {row: self._filled(self.target.parts[row]) for row in self.target.selected}

    def _temperature(self, part: Part) -> float | None:
        known = temperature_of(part, self.target.unit.conditions)
        return None if known is None else round(known, 6)

    def _filled(self, part: Part) -> Part:
        estimate = self._estimate
        assert estimate is not None
        rate, stated_at, energy = estimate.stated or (estimate.rate, None, None)
        # The row gets the figure that the dialog and the source show.
        values: dict[str, object] = {"rate": float(f"{rate:.4g}"), "source": estimate.source}
        values |= {"reference_temperature": stated_at, "activation_energy": energy}
        if estimate.stated:
            # The row moves this rate itself, so its source gives only the maker's figure.
            values["source"] = replace(estimate, steps=estimate.steps[:1]).source
            if (in_use := self.boxes["use_temperature"].read()[1]) != self._temperature(part):
                values["temperature"] = in_use
        for name, value in values.items():
            part = part.with_value(name, value)
        return part
