from PySide6.QtWidgets import QApplication

from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import save

TEST = ("stations", "s", "demonstration")


def test_a_pasted_log_is_judged_and_can_be_undone(launch, tmp_path):
    unit = Unit("e", "Exciter", law=TypedLaw("exponential", mean=20_000.0))
    station = Station("s", "Station", (Member("e"),), Requirements(mean_life=10_000.0))
    save(Study(units=(unit,), stations=(station,)), tmp_path / "study.apaa")
    app = launch(tmp_path / "study.apaa")
    app.go_to(*TEST)
    assert app.editor.levels.fields["mtbf"].edit.placeholderText() == "10000"
    app.editor.reveal((*TEST, "failures", 0, "time"))
    QApplication.clipboard().setText("\n".join(str(100 * each) for each in range(1, 8)))
    app.press("Ctrl+V")
    app.settle()
    assert app.editor.answer.text().startswith("The test rejects “Station”")
    app.press("Ctrl+Z")
    app.settle()
    assert app.editor.answer.text().startswith("For “Station” to show")
