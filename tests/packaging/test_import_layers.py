"""The import contracts must see the window, which lives outside the package's folder."""

import shutil
import sys

import pytest
import start
from translations import source_files

pytest.importorskip("importlinter", reason="installed by `start.py check`")


@pytest.fixture
def refusal(tmp_path, monkeypatch, capfd):
    """The linter's report on a small program with the real contracts and these modules."""

    def check(modules):
        shutil.copy(start.ROOT / "pyproject.toml", tmp_path)
        empty = [
            path.relative_to(start.ROOT)
            for path in source_files()
            if path.name == "__init__.py" or path.parent == start.ROOT / "ui"
        ]
        # The linter refuses an exemption that no import uses.
        modules = {"ui/app.py": "import PySide6", **modules}
        for path, text in [*((path, "") for path in empty), *modules.items()]:
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_text(text, encoding="utf-8")
        monkeypatch.setattr(start, "ROOT", tmp_path)
        monkeypatch.setattr(start, "PYTHON", sys.executable)
        assert start.check_imports() == 1
        return " ".join(capfd.readouterr().out.split())

    return check


def test_the_contracts_catch_each_forbidden_import(refusal):
    report = refusal(
        {
            "workbench/study/uses_window.py": "import workbench.ui",
            "workbench/laws/uses_study.py": "import workbench.study",
            "workbench/cli/uses_qt.py": "from PySide6.QtCore import QObject",
            "ui/shell/uses_commands.py": "import workbench.cli",
            "ui/files/uses_shell.py": "from .. import shell",
        }
    )
    for link in (
        "study.uses_window -> workbench.ui",
        "laws.uses_study -> workbench.study",
        "cli.uses_qt -> PySide6",
        "ui.shell.uses_commands -> workbench.cli",
        "ui.files.uses_shell -> workbench.ui.shell",
    ):
        assert link in report


def test_a_circle_that_serves_only_annotations_is_caught(refusal):
    report = refusal(
        {
            "ui/shell/whole.py": "from .part import Part",
            "ui/shell/part.py": (
                "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    from .whole import Whole"
            ),
        }
    )
    assert "No circle of modules BROKEN" in report
    assert "shell.whole -> workbench.ui.shell.part" in report
    assert "shell.part -> workbench.ui.shell.whole" in report


def test_a_circle_through_a_package_s_own_module_is_caught(refusal):
    report = refusal(
        {
            "workbench/laws/__init__.py": "from workbench.laws.part import Part\nLIMIT = 1",
            "workbench/laws/part.py": "from workbench.laws import LIMIT",
        }
    )
    assert "workbench.laws -> workbench.laws.part" in report


def test_a_circle_of_folders_is_caught_where_no_module_is_in_one(refusal):
    report = refusal(
        {
            "ui/pages/design/first.py": "from ..what_if import second",
            "ui/pages/what_if/second.py": "",
            "ui/pages/what_if/third.py": "from ..design import first",
            # A package may import its modules to register them.
            "ui/pages/__init__.py": "from .design import first",
        }
    )
    assert "No circle of folders BROKEN" in report
    assert "No circle of modules KEPT" in report


def test_no_folder_of_modules_hides_from_the_linter():
    folders = {path.parent for path in source_files()}
    assert [folder for folder in folders if not (folder / "__init__.py").is_file()] == []
