"""The open study, its file and its undo history. Every edit goes through here."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from workbench.common.errors import InputError, Place
from workbench.common.file_versions import UNKNOWN
from workbench.common.i18n import _
from workbench.common.places import caption_at, exists, value_at, with_value
from workbench.study.editing.default_limits import without_default_limits
from workbench.study.editing.inputs import input_text
from workbench.study.editing.plans import plan_changes, with_plans_handed_over
from workbench.study.editing.scenario_edits import edited, in_scenario, newly_lost
from workbench.study.schema.scenarios import Scenario
from workbench.study.schema.study import Study
from workbench.study.storage.size import check_edit


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    # Undo and redo go to the page and the scenario of the edit, so that nothing changes unseen.
    revisited = Signal(object)
    # An edit has reached further than the user may think.
    cautioned = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        # The baseline is saved. `study` is what is seen and edited: it, or a scenario of it.
        self.baseline = self.study = Study()
        self.path: Path | None = None
        self.fingerprint = UNKNOWN  # of the version of the file that the study comes from
        self.history = QUndoStack(self)
        self._scenario_id: str | None = None
        self._varied: set[Place] = set()
        self._gesture: object | None = None

    @property
    def scenario(self) -> Scenario | None:
        return next(
            (each for each in self.baseline.scenarios if each.id == self._scenario_id), None
        )

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def start(
        self,
        study: Study,
        path: Path | None = None,
        fingerprint: str = UNKNOWN,
        unsaved: bool = False,
    ) -> None:
        self.baseline = self.study = study
        self.fingerprint = fingerprint
        self.path, self._scenario_id, self._varied = path, None, set()
        self.history.clear()
        if unsaved:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, path: Path, fingerprint: str, saved: Study) -> None:
        """Edits may have followed `saved` while it was being written."""
        self.path, self.fingerprint = path, fingerprint
        if saved is self.baseline:
            self.history.setClean()
        else:
            self.history.resetClean()
            self.changed.emit()  # the recovery copy must name the new version of the file

    def reload(self, study: Study, fingerprint: str) -> None:
        """Take the file's present version as one undo step, so that the user's own is not lost."""
        if study == self.baseline:
            self.fingerprint = fingerprint
        else:
            self.history.push(_Reload(self, study, fingerprint))
        self.history.setClean()

    def edit(self, action: str, study: Study, place: Place = ()) -> bool:
        """Make `study` the current one, as one undo step named `action`. False if it is refused."""
        if study == self.study:
            return True
        study, said = without_default_limits(self.study, study)
        baseline, is_restructured = edited(self.baseline, self._scenario_id, self.study, study)
        baseline = with_plans_handed_over(self.baseline, baseline)
        try:
            check_edit(self.baseline, baseline)
        except InputError as error:
            self.changed.emit()  # the editors go back to what the study holds
            text = _("The edit was not made, because the study could not then be saved. {cause}")
            self.cautioned.emit(text.format(cause=error))
            return False
        robbed = newly_lost(self.baseline, baseline)
        seen = self.study
        self.history.push(_Edit(self, action, baseline, place, self._gesture))
        said += plan_changes(seen, self.study)
        if is_restructured:
            said.append(
                _("This edit added, deleted or moved something, so it went into the baseline.")
            )
        if robbed:
            text = _("Inputs that these scenarios change are now deleted: {names}.")
            said.append(text.format(names=", ".join(robbed)))
        if said:
            self.cautioned.emit(" ".join([*said, _("Ctrl+Z takes it back.")]))
        return True

    def begin_gesture(self) -> None:
        """The edits until `end_gesture` make one undo step."""
        self._gesture = object()

    def end_gesture(self) -> None:
        self._gesture = None

    def show_scenario(self, scenario_id: str | None) -> None:
        for scenario in self.baseline.scenarios:
            if scenario.id == scenario_id:
                in_scenario(self.baseline, scenario)  # refuses before anything has changed
        self._scenario_id = scenario_id
        self.show(self.baseline)

    def set(self, place: Place, value: Any, action: str = "") -> None:
        if value != value_at(self.study, place):
            action = action or _("Change “{field}”").format(
                field=_(caption_at(self.study, place).label)
            )
            self.edit(action, with_value(self.study, place, value), place)

    def baseline_text(self, place: Place) -> str | None:
        """What the baseline has at `place`, if the scenario on show has something else."""
        if place not in self._varied:
            return None
        value = input_text(self.baseline, place, value_at(self.baseline, place))
        return _("In the baseline: {value}").format(value=value)

    def revisit(self, baseline: Study, scenario: Scenario | None, place: Place) -> None:
        self._scenario_id = scenario.id if scenario else None
        self.show(baseline)
        if place:
            self.revisited.emit(place)

    def show(self, baseline: Study) -> None:
        self.baseline = baseline
        scenario = self.scenario
        self.study = baseline if scenario is None else in_scenario(baseline, scenario)
        changed = (change.input for change in (scenario.changes if scenario else ()))
        self._varied = {place for place in changed if exists(baseline, place)}
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(
        self, document: Document, action: str, after: Study, place: Place, gesture: object | None
    ) -> None:
        super().__init__(action)
        self._document = document
        self._before, self._after, self._place = document.baseline, after, place
        self._scenario, self._gesture = document.scenario, gesture
        self._was_undone = False

    def id(self) -> int:
        return -1 if self._gesture is None else 0

    def mergeWith(self, later: QUndoCommand) -> bool:
        if not isinstance(later, _Edit) or later._gesture is not self._gesture:
            return False
        self._after = later._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._document.revisit(self._after, self._scenario, self._place if self._was_undone else ())

    def undo(self) -> None:
        self._was_undone = True
        self._document.revisit(self._before, self._scenario, self._place)


class _Reload(_Edit):
    """Its undo brings back the old fingerprint too, so that a save asks before it overwrites."""

    def __init__(self, document: Document, after: Study, fingerprint: str) -> None:
        super().__init__(document, _("Reload"), after, (), None)
        self._other = fingerprint

    def redo(self) -> None:
        self._swap()
        self._document.revisit(self._after, None, ())

    def undo(self) -> None:
        self._swap()
        super().undo()

    def _swap(self) -> None:
        self._other, self._document.fingerprint = self._document.fingerprint, self._other
