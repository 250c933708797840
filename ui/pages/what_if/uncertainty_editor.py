"""The error factors of the inputs."""

from collections.abc import Hashable, Sequence
from functools import partial

from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel

from workbench.analyses.what_if.uncertainty_laws import uncertain_inputs
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.schema.uncertainties import ErrorFactor

from ...widgets.controls import button, row
from ..editor import Editor

_FACTORS = ("uncertainties", "factors")
_LONGEST_LABEL = 60


class UncertaintyEditor(Editor):
    @property
    def _factors(self) -> tuple[ErrorFactor, ...]:
        return self.document.study.uncertainties.factors

    def shape(self) -> Hashable:
        listed = tuple(each.input for each in self._factors)
        return listed, tuple(uncertain_inputs(self.document.study))

    def build(self) -> None:
        names, grid = dict(uncertain_inputs(self.document.study)), QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        forms = [self.form((*_FACTORS, at), "factor") for at in range(len(self._factors))]
        for at, (form, each) in enumerate(zip(forms, self._factors, strict=True)):
            name = names.get(each.input, _("(deleted)"))
            is_long = len(name) > _LONGEST_LABEL
            form.relabel("factor", "…" + name[-_LONGEST_LABEL:] if is_long else name)
            grid.addWidget(form, at, 0)
            grid.addWidget(button(_("Remove"), partial(self._remove, at)), at, 1)
        # One width for all the names keeps the fields in a column.
        labels = [label for form in forms for label in form.findChildren(QLabel) if label.buddy()]
        width = max((label.sizeHint().width() for label in labels), default=0)
        for label in labels:
            label.setMinimumWidth(width)
        listed = {each.input for each in self._factors}
        self._free = [place for place in names if place not in listed]
        self.chooser = QComboBox()
        self.chooser.setAccessibleName(_("Input"))
        self.chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.chooser.setMinimumContentsLength(32)
        self.chooser.addItems([names[place] for place in self._free])
        self.add = button(_("Add"), lambda: self._add([self._free[self.chooser.currentIndex()]]))
        self.add.setEnabled(bool(self._free))
        types = [place for place in self._free if len(place) == 2]
        self.add_types = button(_("Add every unit type"), partial(self._add, types))
        self.add_types.setEnabled(bool(types))
        self.group(_("Error factors"), grid, row(self.chooser, self.add, self.add_types, None))
        self.add_fold(_("The run"), self.form(self.place, "draws", "seed", across=2))
        self.add_findings("factors")

    def _add(self, places: Sequence[Place]) -> None:
        first = len(self._factors)
        factors = (*self._factors, *map(ErrorFactor, places))
        self.document.set(_FACTORS, factors, _("Add an error factor"))
        self.reveal((*_FACTORS, first))

    def _remove(self, at: int) -> None:
        kept = self._factors[:at] + self._factors[at + 1 :]
        self.document.set(_FACTORS, kept, _("Remove an error factor"))
