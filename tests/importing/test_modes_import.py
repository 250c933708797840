"""The table of failure modes, out to Excel and back."""

from dataclasses import replace

import pytest

from workbench.common.errors import InputError
from workbench.common.i18n import language
from workbench.exporting.workbook.modes_table import write_modes
from workbench.importing.failure_modes import read_modes
from workbench.importing.formats.files import Pasted
from workbench.importing.tables.questions import QuestionError
from workbench.study.schema.checklist.failure_modes import FailureMode, FailureModes
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

NAMES = {"fan": "Fan", "one": "Twin", "two": "Twin", "plain": "Plain"}
ROWS = (
    FailureMode("fan", "Bearing", 0.6, 0.5, "marginal", "=Sensor", "Grease"),
    FailureMode("two", severity="catastrophic"),
    FailureMode(measures="Kept").detached("Gone"),
)
BARE = Study(
    units=tuple(Unit(key, name, law=TypedLaw(mean=1e5)) for key, name in NAMES.items()),
    stations=(Station("s", "Station", tuple(map(Member, NAMES))),),
)
STUDY = replace(BARE, failure_modes=FailureModes(rows=ROWS))


def read(text, answers=None):
    return read_modes(Pasted(text.replace(";", "\t")), answers or {}, STUDY)


@pytest.mark.parametrize("code", ["en", "uk"])
def test_the_exported_table_comes_back_as_it_was(tmp_path, code):
    with language(code):
        write_modes(STUDY, tmp_path / "modes.xlsx")
    found = read_modes(tmp_path / "modes.xlsx", {}, STUDY)
    assert (found.item.rows, found.notices) == (ROWS, [])
    assert read_modes(tmp_path / "modes.xlsx", {}, BARE).item.rows == ROWS[:2]


def test_rows_are_matched_by_name_and_the_rest_is_reported():
    found = read(
        "Measures;Unit;Failure mode;Severity\n"
        "Oil;FAN;bearing;Critical\nFuse;;Winding;II\nSeal;Pump;Leak;Minor\nNo;Fan;Bearing;Minor\n"
    )
    assert found.item.rows[0] == replace(ROWS[0], measures="Oil", severity="critical")
    assert found.item.rows[1:3] == ROWS[1:]
    assert found.item.rows[3:] == (
        FailureMode("fan", "Winding", measures="Fuse", unread=(("severity", "II"),)),
    )
    numbered, unknown, twice = (each.text for each in found.notices)
    assert "use names" in numbered
    assert "no unit named “Pump”" in unknown
    assert "above already" in twice


def test_a_mode_that_the_file_lacks_stays_and_is_named():
    found = read("Unit;Failure mode;Measures\nFan;Winding;Fuse\n")
    assert found.item.rows[:3] == ROWS
    assert "lacks the mode “Bearing”" in found.notices[0].text


def test_fractions_are_never_taken_for_percentages_unasked():
    text = "Unit;Failure mode;α, %;β\nFan;Bearing;0,7;20%\n"
    with pytest.raises(QuestionError, match="percentages or fractions"):
        read(text)
    row = read(text, {"share-unit": "fraction"}).item.rows[0]
    assert (row.share, row.chance) == (0.7, 0.2)


def test_a_table_of_another_study_is_refused():
    with pytest.raises(InputError, match="names a unit of this study"):
        read("Unit;Failure mode;Measures\nPump;Leak;Seal\n")
