import json
import os
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from workbench import __version__
from workbench.cli import main
from workbench.importing.parts.parts_list import read_parts
from workbench.parts.part import Part
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import study_file
from workbench.study.storage.examples import example

HEADER = "Part;Quantity;Failure rate, 1/h\n"
BROKEN = Unit("unit-1", "Receiver", (Part("Diode", 2),))
SOUND = Unit("unit-2", "Supply", law=TypedLaw(mean=1e5))


@pytest.fixture
def apaa(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return (code, *capsys.readouterr())

    return run


@pytest.fixture
def refusal(apaa):
    def run(*arguments):
        code, out, err = apaa(*arguments)
        assert (code, out, len(err.splitlines())) == (2, "", 1)
        return err

    return run


@pytest.fixture
def study(apaa, tmp_path):
    assert apaa("example", "array-256", "решітка.apaa") == (0, "", "")
    return tmp_path / "решітка.apaa"


@pytest.fixture
def parts_file(tmp_path):
    def write(text):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        return "list.csv"

    return write


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert __version__ in capsys.readouterr().out


def test_parts_gives_the_life_of_the_thesis_module(apaa, tutorial):
    code, out, _err = apaa("parts", tutorial / "module-table-2-1.csv", "--json")
    summary = json.loads(out)
    assert (code, list(summary)) == (0, ["parts", "total_quantity", "models", "warnings"])
    first = {"name": "Конденсатор К53-18А", "quantity": 3, "rate": 1.38e-7}
    assert summary["parts"][0] == first | {"kind": None, "certainty": None, "source": None}
    assert summary["models"]["ExW"]["gamma_life"]["0.9"] == pytest.approx(32919, abs=0.5)
    assert "32\N{NO-BREAK SPACE}919" in apaa("parts", tutorial / "module-table-2-1.csv")[1]


def test_a_part_without_a_rate_leaves_the_models_null(apaa, parts_file):
    code, out, _err = apaa("parts", parts_file(HEADER + "Diode;2;1e-7\nRelay;1;\n"), "--json")
    summary = json.loads(out)
    assert (code, summary["parts"][1]["rate"], summary["models"]) == (0, None, None)
    assert any("Relay" in warning for warning in summary["warnings"])


def test_an_unreadable_cell_is_refused_by_file_cell_and_cause(refusal, parts_file):
    message = refusal("parts", parts_file(HEADER + "Diode;2;1e-7\nRelay;1;oops\nFuse;-1;1e-7\n"))
    assert all(piece in message for piece in ("list.csv", "C3", "oops", "1 more cell"))


def test_a_question_names_the_flag_that_answers_it(apaa, refusal, parts_file):
    file = parts_file("Part;Quantity;Failure rate, 10⁻⁶/h\nDiode;2;1,200\n")
    assert "--decimal-mark" in refusal("parts", file)
    out = apaa("parts", file, "--json", "--decimal-mark", "comma")[1]
    assert json.loads(out)["parts"][0]["rate"] == 1.2e-6


def test_example_replaces_a_file_only_when_forced(apaa, refusal, study):
    assert "--force" in refusal("example", "array-6400", study)
    assert study_file.load(study) == example("array-256")
    assert apaa("example", "array-6400", study, "--force")[0] == 0
    assert study_file.load(study) == example("array-6400")
    assert "array-6400" in refusal("example", "other", "new.apaa")


def test_text_json_and_workbook_give_the_same_life(apaa, study):
    sections = json.loads(apaa("run", study, "--json")[1])["sections"]
    (life,) = [v["value"] for v in sections[0]["values"] if round(v["value"]) == 32919]
    assert "32\N{NO-BREAK SPACE}919" in apaa("run", study)[1]
    assert apaa("report", study, "звіт.XLSX") == (0, "", "")
    summary = load_workbook("звіт.XLSX").worksheets[0]
    assert pytest.approx(life, rel=1e-15) in [cell for row in summary.values for cell in row]


def test_the_exported_parts_list_imports_back(apaa, study):
    apaa("report", study, "report.xlsx")
    found = read_parts("report.xlsx")
    assert found.parts == study_file.load(study).units[0].parts
    assert not found.unreadable


def test_report_refuses_other_endings_and_the_study_itself(refusal, study):
    assert ".xlsx" in refusal("report", study, "note.txt")
    disguised = study.rename(study.with_suffix(".xlsx"))
    assert "study itself" in refusal("report", disguised, f"./{disguised.name}")
    assert study_file.load(disguised) == example("array-256")
    assert list(study.parent.iterdir()) == [disguised]


def test_a_missing_or_damaged_study_is_refused(refusal, study):
    assert "gone.apaa" in refusal("run", "gone.apaa")
    study.write_bytes(study.read_bytes()[:300])
    assert "damaged" in refusal("report", study, "report.xlsx")


@pytest.mark.parametrize(("units", "code"), [((BROKEN, SOUND), 0), ((BROKEN,), 2)])
def test_errors_are_shown_and_fail_the_command_only_if_nothing_is_left(apaa, units, code):
    study_file.save(Study(units=units), "a.apaa")
    printed, written = apaa("run", "a.apaa"), apaa("report", "a.apaa", "a.xlsx")
    assert (printed[0], written[0]) == (code, code)
    assert "rate is missing" in printed[1]
    assert "a.apaa" in printed[2] and "Receiver" in printed[2] and printed[2] == written[2]
    assert "rate is missing" in str(list(load_workbook("a.xlsx").worksheets[0].values))


def test_a_reader_that_stops_early_is_no_error(study):
    script = "import sys, workbench.cli as c; sys.exit(c.main())"
    command = [sys.executable, "-c", script, "run", str(study)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_pipe_in_a_windows_code_page_gets_utf8_and_qt_is_not_loaded(study):
    script = "import sys, workbench.cli as c; sys.exit(c.main() or 'PySide6' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "run", str(study)],
        env={**os.environ, "PYTHONIOENCODING": "cp1251"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert "E×W" in done.stdout.decode("utf-8")


def test_a_command_loads_neither_the_other_commands_nor_the_optimiser(tmp_path):
    script = "import sys, workbench.cli as c; c.main(); print(*sys.modules)"
    command = [sys.executable, "-c", script, "report", "none.apaa", "note.docx"]
    loaded = subprocess.check_output(command, cwd=tmp_path, text=True).split()
    assert "workbench.exporting.report" in loaded
    assert not {"workbench.cli.parts", "workbench.importing.formats", "scipy.optimize"} & {*loaded}
