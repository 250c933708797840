"""The tutorial's first job, action by action, gives the figures that it prints."""

from pathlib import Path

import docx
from workbench.ui.shell.new_radar import NewRadarDialog

DOCS = Path(__file__).parents[2] / "docs"
ANSWERS = {
    "subarrays": "8",
    "channels": "32",
    "range_loss": "5",
    "years": "10",
    "period": "2190",
    "restoration_time": "1",
    "mtbf": "20 000",
    "availability": "0.9999",
}


def test_from_a_parts_list_to_the_note(app, data, tmp_path):
    window, actions = app.window, []
    texts = [(DOCS / name).read_text("utf-8") for name in ("tutorial.md", "tutorial.uk.md")]

    def act(do, *others):
        """`others` are the clicks and choices that go with it."""
        actions.extend([do, *others])
        do()
        app.settle()

    def mtbf():
        return f"{app.section('in_service:station-1').value('mtbf').number:,.0f}".replace(",", " ")

    app.next_file = data / "module-table-2-1.csv"
    act(window.commands.import_parts.trigger, "the file", "the preview's button")
    act(window.commands.new_radar.trigger, "the File menu")
    dialog = window.findChild(NewRadarDialog)
    for name, text in ANSWERS.items():
        act(lambda name=name, text=text: app.qtbot.keyClicks(dialog.inputs[name].edit, text))
    act(dialog.proceed.click)
    assert app.editor.headline.text() == "Radar station. Requirements not met: 1 of 2"
    assert all(mtbf() in text for text in texts)
    words, apply = app.editor.remedies[0]
    assert "“Processor”: in reserve" in words.text()
    act(apply.click)
    assert all(mtbf() in text for text in texts)
    act(app.editor.confirm.click)
    assert app.editor.headline.text() == "Radar station. Every requirement is met"
    window.workspace.header.next.click()  # the preview is not waited for
    app.next_file = tmp_path / "note.docx"
    act(app.editor.write_docx.click, "the button to the note's page", "the file")
    opening = " ".join(each.text for each in docx.Document(app.next_file).paragraphs[:12])
    assert "meets every reliability requirement" in opening
    assert all(f" {len(actions)} " in text for text in texts)
    assert len(actions) <= 25
