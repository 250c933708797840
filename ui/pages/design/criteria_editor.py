"""An array's failure criteria."""

from collections.abc import Hashable

from PySide6.QtWidgets import QGridLayout, QVBoxLayout

from workbench.common.i18n import _

from ...forms.form import Form
from ...widgets.controls import stack
from ..editor import Editor

_COEFFICIENTS = ("s1", "s2", "s3")
_SETTINGS = {
    "by_channels": ("allowed_channels",),
    "by_transmit_range": ("transmit_range_loss",),
    "by_two_way_range": ("two_way_range_loss", "two_way_form"),
    "by_side_lobes": ("side_lobe_rise", "phase_bits", "coefficients", *_COEFFICIENTS),
    "by_subarrays": ("allowed_subarrays", "allowed_in_subarray"),
    "by_peak": ("peak_level",),
}
_INDENT = 22


class CriteriaEditor(Editor):
    """A criterion's settings show only while it is on."""

    def shape(self) -> Hashable:
        return len(self.item.levels)

    def build(self) -> None:
        self._levels = [
            self._indented(self.form((*self.item.place, "levels", at), "allowed"))
            for at in range(len(self.item.levels))
        ]
        self._settings: dict[str, Form] = {}
        left, right = QVBoxLayout(), QVBoxLayout()
        stack(left, self.form(self.place, "by_levels"), *self._levels)
        for column, ticks in ((left, list(_SETTINGS)[:2]), (right, list(_SETTINGS)[2:])):
            for tick in ticks:
                box = self.form(self.place, tick)
                self._settings[tick] = self._indented(self.form(self.place, *_SETTINGS[tick]))
                stack(column, box, self._settings[tick])
            column.addStretch()
        grid = QGridLayout()
        for at, column in enumerate((left, right)):
            grid.addLayout(column, 0, at)
            grid.setColumnStretch(at, 1)
        self.group(_("The array has failed at the first of"), grid)
        self.body.addWidget(self.form(self.place, "method", "stand_in", across=2))
        self.add_findings()

    @staticmethod
    def _indented(form: Form) -> Form:
        form.setContentsMargins(_INDENT, 0, 0, 0)
        return form

    def refresh(self) -> None:
        super().refresh()
        criteria = self.item.criteria
        for form, level in zip(self._levels, self.item.levels, strict=True):
            text = _("{level}: may fail, of {count}").format(level=level.name, count=level.count)
            form.relabel("allowed", text)
            form.setVisible(criteria.by_levels)
        for tick, form in self._settings.items():
            form.setVisible(getattr(criteria, tick))
        hidden = () if criteria.coefficients == "own" else _COEFFICIENTS
        shown = (name for name in _SETTINGS["by_side_lobes"] if name not in hidden)
        self._settings["by_side_lobes"].show_only(*shown)
