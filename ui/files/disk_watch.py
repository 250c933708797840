"""Says above the editor, without interrupting, that the study's file has changed on disk."""

import logging
from functools import partial
from pathlib import Path

from workbench.common.errors import InputError
from workbench.common.file_versions import fingerprint_on_disk
from workbench.common.i18n import _
from workbench.common.notices import Severity

from ..tasks.runner import Runner
from ..widgets.banner import Banner
from ..widgets.controls import button
from .conflict import Conflict, Remedy
from .document import Document
from .study_files import StudyFiles

_log = logging.getLogger(__name__)


class DiskWatch(Banner):
    """It has a banner of its own, which no other message replaces."""

    def __init__(self, document: Document, files: StudyFiles, runner: Runner) -> None:
        super().__init__()
        self._document, self._files, self._runner = document, files, runner
        self._conflict: Conflict | None = None
        self._is_looking = False
        self.remedies = {remedy: button("", partial(self._apply, remedy)) for remedy in Remedy}
        for each in self.remedies.values():
            self.add_button(each)
        document.replaced.connect(self._forget)
        files.in_step.connect(self._forget)

    def look(self) -> None:
        """The file is read on a pool, because a share can take long to answer."""
        path, known = self._document.path, self._document.fingerprint
        if path is not None and not self._is_looking:
            self._is_looking = True
            title = _("Checking “{file}”").format(file=path.name)
            read = partial(fingerprint_on_disk, path)
            self._runner.run(title, read, partial(self._compare, path, known), self._fail, False)

    def _compare(self, path: Path, known: str, found: str) -> None:
        self._is_looking = False
        if (path, known) != (self._document.path, self._document.fingerprint):
            self.look()  # saved or replaced meanwhile
        elif found == known:
            self._forget()
        elif (conflict := Conflict(path, known, found)) != self._conflict:
            # The same change is not announced again once it is dismissed.
            self._conflict = conflict
            for remedy, each in self.remedies.items():
                label, effect = conflict.remedies.get(remedy, ("", ""))
                each.setText(label)
                each.setToolTip(effect)
                each.setVisible(bool(label))
            self.say(conflict.text, Severity.WARNING)

    def _fail(self, error: Exception) -> None:
        self._is_looking = False
        if not isinstance(error, InputError):
            raise error
        _log.info("Not checked: %s", error)  # a save checks again, and then says why it cannot

    def _apply(self, remedy: Remedy) -> None:
        assert self._conflict is not None
        self._files.resolve(self._conflict, remedy)

    def _forget(self) -> None:
        self._conflict = None
        self.hide()
