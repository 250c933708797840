"""An array's levels and its failure criterion."""

from collections.abc import Hashable
from functools import partial

from workbench.i18n import _
from workbench.study.arrays import Array, ArrayLevel
from workbench.study.places import value_at

from ..widgets import button, row
from .editor import Editor


class ArrayEditor(Editor):
    @property
    def array(self) -> Array:
        array: Array = value_at(self.document.study, self.place)
        return array

    def shape(self) -> Hashable:
        return len(self.array.levels)

    def build(self) -> None:
        add = button(_("Add a level above"), self._add_level, "add")
        self.body.addLayout(row(self.form(self.place, "name"), add))
        for index in range(len(self.array.levels)):
            place = (*self.place, "levels", index)
            form = self.form(place, "count", "module", "allowed", "supply", across=2)
            remove = button(_("Remove"), partial(self._remove_level, index), "remove")
            remove.setEnabled(len(self.array.levels) > 1)
            title = _("Level {number}").format(number=index + 1)
            self.group(title, row(self.form(place, "name"), remove), form)
        self.body.addWidget(self.form((*self.place, "criteria"), "by_channels", "allowed_channels"))
        self.body.addStretch()

    def _add_level(self) -> None:
        levels = (ArrayLevel(_("Subarray")), *self.array.levels)
        self.document.set((*self.place, "levels"), levels, _("Add a level"))

    def _remove_level(self, index: int) -> None:
        levels = self.array.levels[:index] + self.array.levels[index + 1 :]
        self.document.set((*self.place, "levels"), levels, _("Remove a level"))
