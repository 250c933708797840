"""What goes into the bundle, and what stays out."""

import shutil
from pathlib import Path, PureWindowsPath

ROOT = Path(__file__).resolve().parent.parent
COMMANDS = {"apaa-workbench": "frozen_window", "apaa": "frozen_console"}

# matplotlib picks these by the name of a file format, which PyInstaller cannot follow.
CHART_BACKENDS = ["Agg", "SVG", "PDF"]
# The libraries import these only if they are there. A test checks that the product does not.
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Sql", "Test", "UiTools")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter", "matplotlib.pyplot"),
    *("pytest", "_pytest", "pytestqt", "hypothesis", "mpmath", "babel", "mypy", "pydantic.mypy"),
    *("setuptools", "pkg_resources", "pip", "pandas", "rich", "pygments", "tkinter", "readline"),
]
_QT_PLUGINS = {
    "platforms": ("qwindows", "qxcb", "qoffscreen"),
    "imageformats": ("qsvg", "qico", "qjpeg"),
    "iconengines": ("qsvgicon",),
    "platforminputcontexts": ("compose",),
}
_UNUSED_QT_LIBRARIES = ("opengl32sw", "Qt6Network", "Qt6Qml", "Qt6Quick", "Qt6Wayland", "Qt6Egl")


def stage(folder: Path) -> Path:
    """Lays the source out as it is installed: PyInstaller cannot follow an editable install."""
    package = folder / "workbench"
    for source, target in (("workbench", ""), ("ui", "ui"), ("resources", "resources")):
        shutil.copytree(
            ROOT / source, package / target, ignore=shutil.ignore_patterns("__pycache__")
        )
    return package


def modules(package: Path) -> list[str]:
    """Every module, so that one imported by its name alone is bundled too."""
    files = (file for file in package.rglob("*.py") if file.stem != "__main__")
    names = (".".join(file.relative_to(package.parent).with_suffix("").parts) for file in files)
    return sorted(name.removesuffix(".__init__") for name in names)


def is_needed(destination: str) -> bool:
    """Whether a file that PyInstaller has collected is of use, by its path in the bundle."""
    path = PureWindowsPath(destination)  # reads both kinds of slash
    if any(name in path.name for name in _UNUSED_QT_LIBRARIES):
        return False
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        return any(name in path.name for name in _QT_PLUGINS.get(path.parent.name, ()))
    if path.parts[0] == "PySide6" and "translations" in path.parts:
        return path.name == "qtbase_uk.qm"
    return "sample_data" not in path.parts
