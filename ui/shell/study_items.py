"""Adds, copies and deletes the items of a study."""

from typing import Any

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.places import value_at, with_item, without_item
from workbench.study.editing.assumed import assumed_places, confirmed
from workbench.study.editing.items import (
    copy_of,
    evident_module,
    free_name,
    new_array,
    new_station,
    new_unit,
    users_of,
    with_copied_rows,
    with_modes_detached,
    without_rows,
)
from workbench.study.editing.new_radar import RadarAnswers, with_new_radar
from workbench.study.schema.facilities import Facility
from workbench.study.schema.sweeps import Sweep
from workbench.study.schema.units import TypedLaw

from ..importing.kinds import new_data
from ..pages.study_pages import DATA_KINDS
from .new_radar import NewRadarDialog
from .workspace import Workspace


class StudyItems:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._document = workspace, workspace.document

    @property
    def current(self) -> Place | None:
        """The item on show, if the page is one that can be copied and deleted."""
        place = self._workspace.place
        return place if place is not None and len(place) == 2 else None

    def add(self, collection: str, item: Any, action: str, original: Place = ()) -> None:
        place = (collection, item.id)
        study = with_item(self._document.study, (collection,), item)
        if self._document.edit(action, with_copied_rows(study, original, place), place):
            self._workspace.enter(place)

    def add_module(self) -> None:
        self.add("units", new_unit(self._document.study, _("Module")), _("Add a module"))

    def add_typed_unit(self) -> None:
        unit = new_unit(self._document.study, _("Unit"), law=TypedLaw())
        self.add("units", unit, _("Add a unit"))
        self._workspace.reveal(("units", unit.id, "law", "mean"))

    def add_array(self) -> None:
        study, current = self._document.study, self.current
        module = evident_module(study, study.unit(str(current[1])) if current else None)
        array = new_array(study, module.id if module else None)
        self.add("arrays", array, _("Add an array"))
        self._workspace.reveal((*array.place, "levels", 0, "count" if module else "module"))
        if module is not None:
            text = _("The new array is made of “{module}”. If that is not its module, choose it.")
            self._workspace.warned.emit(text.format(module=module.name))

    def add_station(self) -> None:
        study = self._document.study
        self.add("stations", new_station(study), _("Add a station"))
        if len(study.arrays) > 1:
            text = _(
                "The new station has every array in series: {names}. Remove those that are not "
                "part of it."
            )
            self._workspace.warned.emit(text.format(names=", ".join(a.name for a in study.arrays)))

    def ask_for_radar(self) -> None:
        dialog = NewRadarDialog(self._workspace, self._document.study)
        dialog.accepted.connect(lambda: self._add_radar(dialog.answers))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _add_radar(self, answers: RadarAnswers | None) -> None:
        if answers is not None:
            study = with_new_radar(self._document.study, answers)
            if self._document.edit(_("New radar"), study, ("summary",)):
                self._workspace.enter(("summary",))

    def confirm_assumed(self) -> None:
        study = self._document.study
        self._document.edit(
            _("Confirm the assumed figures"), confirmed(study, assumed_places(study))
        )

    def add_sweep(self) -> None:
        study = self._document.study
        name = free_name(_("Sweep"), (each.name for each in study.sweeps))
        self.add("sweeps", Sweep(study.new_id("sweep"), name), _("Add a sweep"))

    def add_facility(self) -> None:
        study = self._document.study
        name = free_name(_("Facility"), (each.name for each in study.facilities))
        self.add("facilities", Facility(study.new_id("facility"), name), _("Add a facility"))

    def array_on_show(self) -> str | None:
        place = self._workspace.place or ()
        return str(place[1]) if place[:1] == ("arrays",) else None

    def add_data(self, collection: str) -> None:
        self.add(
            collection,
            new_data(self._document.study, collection, "", self.array_on_show()),
            _(DATA_KINDS[collection].new_command),
        )

    def duplicate(self) -> None:
        if (place := self.current) is not None:
            study, collection = self._document.study, str(place[0])
            item = value_at(study, place)
            action = _("Duplicate “{name}”").format(name=item.name)
            self.add(collection, copy_of(study, collection, item), action, place)

    def delete(self) -> None:
        if (place := self.current) is not None:
            study = self._document.study
            action = _("Delete “{name}”").format(name=value_at(study, place).name)
            left = without_item(with_modes_detached(study, place), place)
            self._document.edit(action, without_rows(left, place), place)
            if users := users_of(self._document.study, str(place[1])):
                text = _(
                    "“{name}” is deleted, but is still used by: {users}. Ctrl+Z brings it back."
                )
                name = value_at(study, place).name
                self._workspace.warned.emit(text.format(name=name, users=", ".join(users)))
