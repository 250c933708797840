"""Makes the user guide's pictures anew: `python packaging/guide_pictures.py LANGUAGE`.

It does the guide's tasks in the real window, so it needs a display of at least 1366 × 768.
"""

# The window is `workbench.ui` only once installed, so mypy cannot find it by that name.
# mypy: disable-error-code="import-not-found"

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from PIL import Image, ImageQt
from PySide6.QtWidgets import QApplication, QWidget
from workbench.ui.app import start
from workbench.ui.files.dialogs import Answer
from workbench.ui.pages.note_preview import NotePreview
from workbench.ui.rates.prediction import Prediction
from workbench.ui.shell.language import preferences_in
from workbench.ui.shell.new_radar import NewRadarDialog

RESOURCES = Path(__file__).parents[1] / "resources"
RADAR_ANSWERS = {
    "subarrays": "8",
    "channels": "32",
    "range_loss": "5",
    "years": "10",
    "period": "2190",
    "restoration_time": "1",
    "mtbf": "20 000",
    "availability": "0.9999",
}
_COLOURS = 256


class Tour:
    def __init__(self, language: str, home: Path) -> None:
        preferences = preferences_in(home)
        preferences.setValue("language", language)
        preferences.setValue("theme", "light")
        preferences.sync()
        self.folder = RESOURCES / "help" / language / "images"
        self.folder.mkdir(exist_ok=True)
        self.window: Any = start(None, home)
        self.window.dialogs.ask_to_save = lambda _name: Answer.Discard
        self.window.showNormal()
        self.workspace = self.window.workspace

    def settle(self) -> None:
        quiet = 0
        while quiet < 12:
            QApplication.processEvents()
            time.sleep(0.02)
            quiet = quiet + 1 if self.workspace.is_settled else 0

    def take(self, name: str, widget: QWidget, width: int, height: int) -> None:
        widget.window().resize(width, height)
        self.window.statusBar().clearMessage()
        self.settle()
        picture = ImageQt.fromqpixmap(widget.grab()).convert("RGB")
        few = picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        few.save(self.folder / f"{name}.png", optimize=True)

    def preview(self, name: str, collection: str = "units") -> Any:
        self.window.dialogs.file_to_open = lambda *_: RESOURCES / "tutorial" / name
        self.window.importer.from_file(collection)
        self.settle()
        return self.window.importer.preview

    def first_job(self) -> None:
        preview = self.preview("module-table-2-1.csv")
        self.take("import", preview, 980, 520)
        preview.proceed.click()
        self.settle()
        self.window.commands.new_radar.trigger()
        dialog = self.window.findChild(NewRadarDialog)
        for name, text in RADAR_ANSWERS.items():
            dialog.inputs[name].edit.setText(text)
        self.take("radar", dialog, 0, 0)
        dialog.proceed.click()
        self.take("summary", self.window, 1120, 600)
        self.workspace.editor.remedies[0][1].click()
        self.settle()
        self.workspace.editor.confirm.click()
        self.workspace.go_to(("note",))
        while not self.window.findChild(NotePreview).is_current:
            self.settle()
        self.take("note", self.window.centralWidget(), 1200, 640)

    def prediction(self) -> None:
        self.window.files.new()
        self.preview("cad-list.csv").proceed.click()
        self.settle()
        self.workspace.editor.predict.click()
        self.settle()
        dialog = self.window.findChild(Prediction)
        self.take("prediction", dialog, 980, 640)
        dialog.reject()

    def station(self) -> None:
        self.window.files.open_example("radar-station")
        self.workspace.go_to(("arrays", "array-1"))
        self.window.resize(1366, 730)
        self.settle()
        self.window.reset_layout()
        self.take("window", self.window, 1366, 730)
        for dock in list(self.window.docks)[1:]:
            dock.hide()
        for name, place in (
            ("criteria", ("arrays", "array-1", "criteria")),
            ("plan", ("stations", "station-1", "plan")),
            ("spares", ("stations", "station-1", "spares")),
            ("log", ("logs", "log-1")),
        ):
            self.workspace.go_to(place)
            self.take(name, self.window.centralWidget(), 1100, 620)


if __name__ == "__main__":
    tour = Tour(sys.argv[1], Path(tempfile.mkdtemp()))
    tour.first_job()
    tour.prediction()
    tour.station()
    tour.window.close()
