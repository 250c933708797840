"""Builds the wheel from a copy of the source, with no network, and uses it away from the source."""

import json
import os
import shutil
import site
import subprocess
import sys
import zipfile

import pytest
from start import ROOT

INSTALLED_AS = {"workbench": "workbench", "ui": "workbench/ui", "resources": "workbench/resources"}


def python(*arguments, folder, **variables):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=folder, env={**os.environ, **variables}, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in INSTALLED_AS:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="module")
def wheel(source):
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    python("-c", build, folder=source, PYTHONUTF8="1")
    (path,) = (source / "dist").glob("*.whl")
    with zipfile.ZipFile(path) as archive:
        yield archive


def test_the_wheel_holds_every_module_and_resource(source, wheel):
    expected = {
        f"{target}/{path.relative_to(source / name).as_posix()}"
        for name, target in INSTALLED_AS.items()
        for path in (source / name).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == expected, "is a new package missing from pyproject.toml?"


def test_both_commands_work_from_the_wheel(wheel, tmp_path):
    wheel.extractall(tmp_path / "site")
    path = os.pathsep.join([str(tmp_path / "site"), *site.getsitepackages()])
    load = (
        "import sys; from importlib.metadata import distribution;"
        "main = distribution('apaa-workbench').entry_points[sys.argv.pop(1)].load();"
    )

    def command(name, *arguments, then="sys.exit(main())"):
        # -S keeps the editable install, which points at the source, out of the way.
        return python("-S", "-c", load + then, name, *arguments, folder=tmp_path, PYTHONPATH=path)

    command("apaa", "example", "array-6400", "study.apaa")
    sections = json.loads(command("apaa", "run", "study.apaa", "--json"))["sections"]
    assert any(value["value"] for section in sections for value in section["values"])
    where = command("apaa-workbench", then="print(ascii(main.__code__.co_filename))")
    assert ascii(str(tmp_path / "site"))[1:-1] in where
