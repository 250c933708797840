"""The import contracts must see the window, which lives outside the package's folder."""

import shutil
import sys

import pytest
import start
from translations import source_files

pytest.importorskip("importlinter", reason="installed by `start.py check`")


def test_the_contracts_catch_each_forbidden_import(tmp_path, monkeypatch, capfd):
    for name in ("workbench", "ui"):
        shutil.copytree(start.ROOT / name, tmp_path / name)
    shutil.copy(start.ROOT / "pyproject.toml", tmp_path)
    forbidden = {
        "workbench/study/uses_window.py": "import workbench.ui",
        "workbench/laws/uses_study.py": "import workbench.study",
        "workbench/cli/uses_qt.py": "from PySide6.QtCore import QObject",
        "ui/uses_commands.py": "import workbench.cli",
    }
    for path, line in forbidden.items():
        (tmp_path / path).write_text(line, encoding="utf-8")
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "PYTHON", sys.executable)

    assert start.check_imports() == 1
    report = " ".join(capfd.readouterr().out.split())
    for link in (
        "study.uses_window -> workbench.ui",
        "laws.uses_study -> workbench.study",
        "cli.uses_qt -> PySide6",
        "ui.uses_commands -> workbench.cli",
    ):
        assert link in report


def test_no_folder_of_modules_hides_from_the_linter():
    folders = {path.parent for path in source_files()}
    assert [folder for folder in folders if not (folder / "__init__.py").is_file()] == []
