"""A slider for whichever number the cursor is in. The curves follow the drag."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel, QSizePolicy, QSlider, QWidget

from workbench.analyses.core.job import Pace
from workbench.analyses.core.section import Method
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number, numbers
from workbench.common.i18n import _
from workbench.common.places import exists, value_at
from workbench.parts.part import GRADUAL_SHARE
from workbench.study.editing.inputs import input_name
from workbench.study.editing.varied_inputs import is_predicted_rate, present_value

from ..files.study_files import finish_typing
from ..forms.fields import NumberField
from ..sheet.view import SheetView
from ..widgets.controls import row, tooltip
from .workspace import Workspace

_STEPS = 100
_REACH = 5.0  # at either end the value is this many times greater or smaller
_DEGREES = 50  # a temperature moves by as many instead
_DIGITS = 3


def slid(number: Number, start: float, share: float) -> float:
    """The value at `share` of the way from the middle, −1 to 1, kept within the field's limits."""
    factor = _REACH**share
    if number.below == 1 and start > 0.5:
        value = 1 - float(f"{(1 - start) / factor:.2g}")  # a probability moves by its shortfall
    elif number.is_temperature:
        value = start + round(share * _DEGREES)
    elif number.whole:
        value = round(start + share * _REACH if start < _REACH else start * factor)
    else:
        value = float(
            f"{start * factor if start else share * min(number.most or 1, 1):.{_DIGITS}g}"
        )
    if number.least is not None:
        value = max(value, number.least)
    if number.most is not None:
        value = min(value, number.most)
    try:
        return (
            start if not share else number.checked(round(value, 15) if value > 0.01 else value) or 0
        )
    except InputError:
        return start


class InputSlider(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._runner = workspace.document, workspace.runner
        self._workspace = workspace
        self.place: Place | None = None
        self._start: float | None = None
        self._is_waiting = False
        self._is_gradual = False
        self._sheet: SheetView | None = None
        self.name = QLabel(alignment=Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.name.setTextFormat(Qt.TextFormat.PlainText)
        self.name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(-_STEPS, _STEPS)
        self.slider.setFixedWidth(170)
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.slider.sliderPressed.connect(self._grab)
        self.slider.valueChanged.connect(self._move)
        self.slider.sliderReleased.connect(self._release)
        layout = row(self.name, self.slider)
        layout.setContentsMargins(0, 0, 6, 0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self.follow_focus)
        self._runner.results_changed.connect(self._catch_up)

    def follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is None or new.window() is not self.window() or not new.isVisible():
            return
        if isinstance(field := new.parentWidget(), NumberField):
            self.place, self._sheet, self._is_gradual = field.place, None, False
        elif isinstance(new, SheetView):
            self._sheet = new
            new.selectionModel().currentChanged.connect(
                self._follow_cell, Qt.ConnectionType.UniqueConnection
            )
            self._follow_cell()
        self.refresh()

    def _follow_cell(self) -> None:
        if self._sheet is not None and self._sheet is QApplication.focusWidget():
            sheet, index = self._sheet.sheet, self._sheet.currentIndex()
            key = sheet.columns[index.column()].key
            # The gradual share has no field of its own: it is what the sudden one leaves.
            self._is_gradual = key == "gradual_share"
            cell = sheet.row_of(index.row()), "sudden_share" if self._is_gradual else key
            self.place = (*sheet.place, *cell) if index.isValid() else None
            self.refresh()

    def _field(self) -> Number | None:
        """The field at hand, if it is one for a number."""
        study, place = self._document.study, self.place
        if place is None or not exists(study, place):
            return None
        owner: type = type(value_at(study, place[:-1]))
        return GRADUAL_SHARE if self._is_gradual else numbers(owner).get(str(place[-1]))

    def _value(self) -> float | None:
        if self.place is None or self._field() is None:
            return None
        study = self._document.study
        # A slip of the mouse must not turn a prediction into a typed rate.
        is_predicted = is_predicted_rate(study, self.place)
        return None if is_predicted else self._as_shown(present_value(study, self.place))

    def _as_shown(self, value: float | None) -> float | None:
        """Its own inverse."""
        return round(1 - value, 15) if self._is_gradual and value is not None else value

    def refresh(self) -> None:
        number, has_value = self._field(), self._value() is not None
        if number is None or self.place is None:
            text = _("Put the cursor in a number to slide it")
        elif has_value:
            text = input_name(self._document.study, self.place, number)
        else:
            text = _("Type a number here to slide it")
        self.slider.setEnabled(has_value)
        self.name.setEnabled(has_value)
        self.name.setText(
            self.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideLeft, max(self.name.width(), 80)
            )
        )
        self.setToolTip(tooltip(text))

    def _grab(self) -> None:
        finish_typing()
        self._start = self._value()
        if self._start is not None:
            self._document.begin_gesture()

    def _move(self) -> None:
        if self._start is not None:
            self._is_waiting = True
            self._catch_up()
        elif self.slider.value():
            # A click beside the handle, or the wheel, is a short drag.
            self._grab()
            self._release()

    def _catch_up(self) -> None:
        """Each edit cancels the calculation before it, so the next waits for the curves."""
        if self._is_waiting and not self._is_page_busy() and self._workspace.finish_frame():
            self._apply()

    def _is_page_busy(self) -> bool:
        """With the indices in service, while a formula gives them. A simulation is too slow."""
        return any(
            each.task
            and not each.awaits_check
            and each.wanted.pace is Pace.BACKGROUND
            and each.wanted.page == self._workspace.place
            and each.section
            and all(value.method is not Method.SIMULATED for value in each.section.values)
            for each in self._runner.results
        )

    def _apply(self) -> None:
        self._is_waiting = False
        number = self._field()
        if number is not None and self.place is not None and self._start is not None:
            value = slid(number, self._start, self.slider.value() / _STEPS)
            action = _("Change “{field}”").format(field=_(number.label))
            self._document.set(self.place, self._as_shown(value), action)

    def _release(self) -> None:
        self._apply()
        self._start = None
        self._document.end_gesture()
        self.slider.setValue(0)
