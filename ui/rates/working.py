"""How one row's rate is found, beside the inputs that it is found from."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from workbench.common.errors import InputError
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import CELSIUS, PER_MILLION_HOURS, PERCENT, Measure
from workbench.common.notices import Severity
from workbench.common.numerals import format_exact, format_number, format_quantity
from workbench.parts.acceleration import MakersFigure
from workbench.parts.handbook.inputs import ASSUME, QUALITY, Input
from workbench.parts.handbook.kinds import KINDS, Kind
from workbench.parts.handbook.prediction import STATUSES
from workbench.parts.handbook.stresses import parse_stresses, stresses_text
from workbench.parts.library import OF_THE_RATE, has_rate
from workbench.parts.part import NUMBERS, Part
from workbench.parts.proposals import with_kind
from workbench.parts.rates import RowRate, operating_rate, row_rate

from ..forms.combo_box import ComboBox
from ..widgets.controls import button, finding_label, heading, paragraph, row, stack, tint_finding
from .calculator import Calculator
from .kind_picker import KindPicker, kind_label
from .number_box import NumberBox
from .target import Draft, RateDialog, Target

_THERMAL = ("temperature", "rise", "power", "thermal_resistance")


def _label(text: str) -> QLabel:
    label = paragraph(text)
    label.setMinimumWidth(220)
    return label


def _factors(factors: tuple[tuple[str, float], ...]) -> str:
    return ";  ".join(f"{symbol}\xa0=\xa0{format_number(value)}" for symbol, value in factors)


def working_line(part: Part, in_use: RowRate) -> str:
    """The working in brief. Empty for a rate that is used as it was typed."""
    if (found := in_use.prediction) is not None and found.factors:
        text = _("{kind}. Section {section}: {formula};  {factors}")
        kind, factors = kind_label(part.kind), _factors((*found.factors, *part.factors))
        return text.format(kind=kind, section=found.section, formula=found.formula, factors=factors)
    if in_use.handbook_factors:
        text = _("The rate is multiplied by {factors}")
        return text.format(factors=_factors(in_use.handbook_factors))
    return kind_label(part.kind)


def _paragraphs(part: Part, in_use: RowRate, duty: float) -> Iterator[tuple[str, list[str]]]:
    if (found := in_use.prediction) is not None and found.factors:
        method = _("part stress") if found.method == "stress" else _("parts count")
        title = _("MIL-HDBK-217F, section {section}, {method}")
        yield title.format(section=found.section, method=method), [found.formula]
        yield _("Factors"), [_factors(found.factors)]
        for is_assumed, title in ((False, _("Given")), (True, _("Assumed"))):
            yield title, [f"{one[0]}: {one[1]}" for one in found.inputs if one[2] == is_assumed]
        yield _("Status of the tables"), [_(STATUSES[found.status])]
    elif has_rate(part):
        rate = format_quantity(operating_rate(part), PER_MILLION_HOURS)
        yield _("The row's own rate"), [rate, part.source]
        if in_use.temperature is not None:
            yield _("Temperature in use"), [format_quantity(in_use.temperature, CELSIUS)]
    own = part.factors if in_use.prediction else ()
    yield _("Multiplied by"), [_factors((*own, *in_use.handbook_factors))]
    if in_use.mean is not None and duty < 1:
        yield _("Time switched on"), [format_quantity(duty, PERCENT)]


class Working(RateDialog):
    def __init__(self, target: Target) -> None:
        super().__init__(target, _("Working and inputs"), _("Put into the row"))
        self._row = target.selected[0]
        self.part, self._conditions = target.parts[self._row], target.conditions_to_predict
        self.kind, self.finding, self.working = heading(""), finding_label(), QTextBrowser()
        self.change_kind = button(_("Change the kind…"), self._pick)
        self.makers = button(_("Enter the maker's figure…"), self._ask_for_figure)
        self.nearest = button(_("Assume the nearest kind"), self._assume_nearest)
        self._area = QScrollArea(widgetResizable=True)
        self._area.setFrameShape(QFrame.Shape.NoFrame)
        self._area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        top, results, halves = row(self.kind, self.change_kind), QVBoxLayout(), QHBoxLayout()
        top.setStretch(0, 1)
        stack(results, self.finding, row(self.makers, self.nearest, None), self.working)
        halves.addWidget(self._area, 1)
        halves.addLayout(results, 1)
        place = _("Row {row}: {part}").format(row=self._row + 1, part=self.part.name)
        self.arrange(paragraph(place), top, halves)
        self.resize(1100, 600)
        self._build(self.part)

    def _build(self, part: Part) -> None:
        """The form is that of the row's kind, or of its own rate."""
        self.part = self._start = part
        self.kind.setText(kind_label(part.kind) or _("The row has no handbook kind."))
        kind, is_own = KINDS.get(part.kind), has_rate(part)
        self.boxes: dict[str, NumberBox] = {}
        self.inputs: dict[str, NumberBox | ComboBox] = {}
        try:
            given = {key.casefold(): value for key, value in parse_stresses(part.stresses).items()}
            self._dropped = ""
        except InputError:
            given, self._dropped = {}, part.stresses
        content = QWidget()
        form = QFormLayout(content)
        form.setContentsMargins(0, 0, 6, 0)
        self.quality = ComboBox()
        if kind and not is_own:
            self.quality.addItem(_("as for the module"), "")
            for level in dict.fromkeys(filter(None, (*kind.quality_levels, part.quality))):
                self.quality.addItem(QUALITY.text(level), level)
            self.quality.setCurrentIndex(self.quality.findData(part.quality))
            self.quality.currentIndexChanged.connect(self._calculate)
            form.addRow(_label(_("Quality level")), self.quality)
        for name in (*_THERMAL, *(OF_THE_RATE if is_own else ("load",))):
            box = self.boxes[name] = self._box(NUMBERS[name], getattr(part, name))
            form.addRow(_label(_(box.number.label)), box)
        if kind and not is_own:
            for each in kind.inputs:
                self.inputs[each.key] = self._control(
                    kind, each, given.pop(each.key.casefold(), None)
                )
                form.addRow(_label(each.label), self.inputs[each.key])
            self._dropped += stresses_text(given)
        self._area.setWidget(content)
        self._calculate()

    def _box(self, number: Number, value: float | str | None) -> NumberBox:
        box = NumberBox(number)
        box.edit.setText(value if isinstance(value, str) else format_exact(value, number.measure))
        box.edit.textChanged.connect(self._calculate)
        return box

    def _control(self, kind: Kind, each: Input, value: float | str | None) -> NumberBox | ComboBox:
        default = kind.default(each.key)
        if not each.options:
            # The model checks the limits, since it knows what to offer beyond them.
            box = self._box(Number(each.label, Measure(each.symbol), optional=True), value)
            if isinstance(default, int | float):
                box.edit.setPlaceholderText(format_exact(default))
            return box
        combo = ComboBox()
        combo.setAccessibleName(each.label)
        if default is None:
            combo.addItem(_("not given"), None)
        else:
            words = each.text(each.option(default) or default)
            combo.addItem(_("assumed: {value}").format(value=words), None)
        for key in each.options:
            combo.addItem(each.text(key), key)
        if value is not None:
            if not each.option(value):  # it stays on show, and the finding says what is wrong
                combo.addItem(each.text(value), value)
            combo.setCurrentIndex(combo.findData(each.option(value) or value))
        combo.currentIndexChanged.connect(self._calculate)
        return combo

    def _read(self) -> Part | None:
        """None while a box holds no valid figure."""
        read = {name: box.read() for name, box in self.boxes.items()}
        stresses = {
            key: control.read() if isinstance(control, NumberBox) else (True, control.currentData())
            for key, control in self.inputs.items()
        }
        if not all(is_good for is_good, _value in (*read.values(), *stresses.values())):
            return None
        part = self._start
        for name, (_is_good, value) in read.items():
            if value != getattr(part, name):
                part = part.with_value(name, value)
        if self.quality.count():
            given = {key: value for key, (_is_good, value) in stresses.items() if value is not None}
            part = replace(part, quality=self.quality.currentData(), stresses=stresses_text(given))
        return part

    def _calculate(self) -> None:
        part = self._read()
        self.proceed.setEnabled(part is not None)
        self.part = part or self.part
        in_use = row_rate(self.part, self._conditions) if part else RowRate()
        lines = [each.text for each in in_use.notices]
        if part is None:
            lines = [_("Correct the marked figure to see the rate.")]
        elif in_use.mean is not None:
            lines.insert(0, f"λ = {format_quantity(in_use.mean, PER_MILLION_HOURS)}")
        elif not lines:
            lines = [_("Choose its kind, or the rate stays missing.")]
        if self._dropped and self.quality.count():
            text = _("These inputs are not understood, and will be removed: {inputs}")
            lines.append(text.format(inputs=self._dropped))
        assume = self.inputs.get(ASSUME.key)
        may_assume = isinstance(assume, ComboBox) and not assume.currentIndex()
        self.nearest.setVisible(may_assume and part is not None and in_use.mean is None)
        self.finding.setText("\n".join(lines))
        is_grave = any(each.severity is not Severity.NOTE for each in in_use.notices)
        tint_finding(self.finding, is_bad=is_grave or in_use.mean is None)
        self.working.setHtml(
            "".join(
                f"<p><b>{escape(title)}</b><br>{'<br>'.join(map(escape, filter(None, texts)))}</p>"
                for title, texts in (
                    _paragraphs(self.part, in_use, self._conditions.duty) if part else ()
                )
                if any(texts)
            )
        )

    def _pick(self) -> None:
        KindPicker(self, self.part.kind, lambda key: self._build(with_kind(self.part, key))).open()

    def _assume_nearest(self) -> None:
        assume = self.inputs[ASSUME.key]
        assert isinstance(assume, ComboBox)
        assume.setCurrentIndex(1)

    def _ask_for_figure(self) -> None:
        draft = Draft(self, self._row, self.part, self._conditions, self._build)
        Calculator(draft, MakersFigure).open()

    def _apply(self) -> None:
        # A predicted rate needs an environment, and was shown for this one.
        conditions = self._conditions if self.part.kind and not has_rate(self.part) else None
        self.target.change({self._row: self.part}, self.windowTitle(), conditions)
        self.accept()
