"""Folders stay small, the tests mirror the source, and every package is installed."""

import tomllib
from collections import Counter

from start import ROOT
from translations import source_files

MOST_FILES = 20
# These folders of tests/ have no source of the same name under workbench/ or ui/.
NOT_MIRRORS = {"benchmarks", "data", "packaging", "support"}


def package_of(folder):
    parts = folder.parts
    return ".".join(parts if parts[:1] == ("workbench",) else ("workbench", *parts))


def source_packages():
    return {package_of(path.parent.relative_to(ROOT)) for path in source_files()}


def test_no_folder_has_too_many_files():
    sizes = Counter(
        path.parent.relative_to(ROOT).as_posix()
        for name in ("workbench", "ui", "packaging", "tests")
        for path in (ROOT / name).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    )
    crowded = {folder: size for folder, size in sizes.items() if size > MOST_FILES}
    assert not crowded, f"Split these folders by job, to {MOST_FILES} files at most: {crowded}"


def test_the_folders_of_tests_mirror_the_source():
    tests = ROOT / "tests"
    folders = {path.parent.relative_to(tests) for path in tests.rglob("test_*.py")}
    packages = source_packages()
    strays = sorted(
        folder.as_posix()
        for folder in folders
        if NOT_MIRRORS.isdisjoint(folder.parts[:1]) and package_of(folder) not in packages
    )
    assert not strays, f"No package of the source matches these folders of tests/: {strays}"


def test_the_package_list_equals_the_tree():
    # setuptools cannot search for packages that are installed under another folder's name.
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    listed = set(settings["tool"]["setuptools"]["packages"])
    found = source_packages() | {"workbench.resources"}
    assert listed == found, (
        f"In `packages` in pyproject.toml, add {sorted(found - listed)} "
        f"and remove {sorted(listed - found)}."
    )
