"""Collects the licences of everything that the bundle carries."""

import re
import shutil
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from bundle_contents import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

TEXTS = ROOT / "packaging" / "licences"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)
_CODE = {".py", ".pyc", ".pyi"}
# Their wheels hold no licence text, so it is kept in TEXTS.
_QT = {"pyside6-essentials", "shiboken6"}


def dependencies(project: str) -> dict[str, metadata.Distribution]:
    """What the project needs on this system, at any depth, without its extras."""
    found: dict[str, metadata.Distribution] = {}
    waiting = [metadata.distribution(project)]
    while waiting:
        for requirement in map(Requirement, waiting.pop().requires or ()):
            name = canonicalize_name(requirement.name)
            applies = not requirement.marker or requirement.marker.evaluate({"extra": ""})
            if applies and name not in found:
                found[name] = metadata.distribution(name)
                waiting.append(found[name])
    return found


def copy_licences(distribution: metadata.Distribution, folder: Path) -> None:
    files = [
        file
        for file in distribution.files or ()
        if _LICENCE_FILE.search(str(file)) and file.suffix not in _CODE and ".." not in file.parts
    ]
    if not files:
        sys.exit(f"{distribution.name} comes with no licence text, so it cannot be shipped.")
    folder.mkdir(parents=True)
    for file in files:
        # Flat names keep the paths within Windows's limit.
        parts = [part for part in file.parts[1:] if part != "licenses"] or [file.name]
        shutil.copyfile(str(file.locate()), folder / "-".join(parts))


def python_licence() -> Path:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (file := Path(folder, "LICENSE.txt")).is_file():
            return file
    sys.exit("This Python comes with no LICENSE.txt. Build with one from python.org.")


def write_licences(folder: Path, tools: tuple[str, ...] = ("pyinstaller",)) -> None:
    """`tools` are build tools that leave some of their own code in the bundle."""
    shipped = dependencies("apaa-workbench") | {name: metadata.distribution(name) for name in tools}
    shutil.copytree(TEXTS, folder / "qt")
    notice = folder / "qt" / "NOTICE.txt"
    version = shipped["pyside6-essentials"].version
    notice.write_text(notice.read_text("utf-8").format(version=version), "utf-8")
    (folder / "python").mkdir()
    shutil.copyfile(python_licence(), folder / "python" / "LICENSE.txt")
    fonts = ROOT / "resources" / "fonts"
    shutil.copytree(fonts, folder / "fonts", ignore=shutil.ignore_patterns("*.ttf", "*.otf"))
    rows = [(f"Python {sys.version.split()[0]}", "python"), ("Liberation Serif", "fonts")]
    for name, distribution in sorted(shipped.items()):
        if name not in _QT:
            copy_licences(distribution, folder / name)
        rows.append((f"{distribution.name} {distribution.version}", "qt" if name in _QT else name))
    heading = "APAA Workbench includes these works. The folder beside each holds its licence.\n\n"
    lines = "".join(f"{work:<36}{place}\n" for work, place in rows)
    (folder / "README.txt").write_text(heading + lines, "utf-8")
