from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

APERTURE = ("arrays", "array-1", "aperture")


def test_subarrays_go_off_and_on_by_mouse_and_keys_and_undo(unserviced):
    app = unserviced
    app.go_to(*APERTURE)
    picture = app.editor.picture

    def state():
        app.settle()
        peak = app.section("aperture-units:array-1").value("peak_level").number
        return app.study.arrays[0].aperture.switched_off, peak

    intact = state()
    QTest.mouseClick(picture, Qt.MouseButton.LeftButton, pos=QPoint(4, 4))  # off the aperture
    QTest.mouseClick(picture, Qt.MouseButton.LeftButton, pos=picture.centre_of(49).toPoint())
    QTest.keyClick(picture, Qt.Key.Key_Right)
    QTest.keyClick(picture, Qt.Key.Key_Space)
    damaged = state()
    assert damaged[0] == "50-51"
    assert damaged[1] > intact[1] + 5
    assert "128" in app.editor.answer.text()
    app.editor.all_on.click()
    assert state() == intact
    app.press("Ctrl+Z")
    assert state() == damaged
    QTest.keyClick(picture, Qt.Key.Key_Space)
    assert state()[0] == "50"

    app.fill((*APERTURE, "switched_off"), "500")
    app.settle()
    assert "from 1 to 100" in app.editor.answer.text()
