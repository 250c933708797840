"""Sets up a private environment beside the source, and runs APAA Workbench in it.

python packaging/start.py [STUDY]         open the window
python packaging/start.py test [ARGS]     run the tests with no display; ARGS go to pytest
python packaging/start.py bench [NAME]    run one benchmark, or all of them
python packaging/start.py check           check the style, the types and the import layers
python packaging/start.py bundle          build the bundle, its zip and its installer in dist/
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from qt_libraries import provide_qt_libraries

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
BENCHMARKS = ROOT / "tests" / "benchmarks"
STAMP = ENVIRONMENT / "apaa-installed.txt"
UNFINISHED = "unfinished"
# PySide6 6.10 installs on nothing newer.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
NO_DISPLAY = {"QT_QPA_PLATFORM": "offscreen"}


def main(arguments: Sequence[str]) -> int:
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        oldest, newest, this = (
            f"{each[0]}.{each[1]}" for each in (OLDEST_PYTHON, NEWEST_PYTHON, sys.version_info)
        )
        command = f"py -{newest}" if os.name == "nt" else f"python{newest}"
        sys.exit(
            f"APAA Workbench needs Python {oldest} to {newest}, and this is {this}. Nothing was "
            f"installed.\nInstall Python {newest} beside it, and run: {command} packaging/start.py"
        )
    command, rest = (arguments[0] if arguments else ""), arguments[1:]
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    commands = {
        "test": run_tests,
        "bench": run_benchmarks,
        "check": run_checks,
        "bundle": build,
    }
    if command in commands:
        return commands[command](rest)
    if rest or (command and not Path(command).suffix and not Path(command).is_file()):
        print(f"Neither a command nor a study: {' '.join(arguments)}\n\n{__doc__}", file=sys.stderr)
        return 2
    return open_window(arguments)


def open_window(arguments: Sequence[str]) -> int:
    prepare()
    provide_qt_libraries(window=os.environ.get("QT_QPA_PLATFORM") != "offscreen")
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        sys.exit(f"There is no display for the window. The commands work: {PYTHON.parent}/apaa -h")
    return python("-m", "workbench.ui", *arguments, folder=Path.cwd())


def run_tests(arguments: Sequence[str]) -> int:
    prepare("test")
    provide_qt_libraries(window=False)
    # The whole suite takes minutes, so it is spread over the cores.
    chosen = arguments or ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
    return python("-m", "pytest", *chosen, variables=NO_DISPLAY)


def run_benchmarks(names: Sequence[str]) -> int:
    known = {path.stem[len("bench_") :]: path for path in sorted(BENCHMARKS.glob("bench_*.py"))}
    if not known or any(name not in known for name in names):
        print(f"No such benchmark. There are: {', '.join(known) or 'none'}.", file=sys.stderr)
        return 2
    # Only the simulation's benchmark runs beside another library.
    prepare("test", *(["bench"] if "simulation" in (names or known) else []))
    provide_qt_libraries(window=False)
    variables = {**NO_DISPLAY, "PYTHONPATH": str(ROOT / "tests" / "support")}
    return verdict(
        {name: python(str(known[name]), variables=variables) for name in names or list(known)}
    )


def run_checks(arguments: Sequence[str]) -> int:
    if arguments:
        print("“check” takes no arguments.", file=sys.stderr)
        return 2
    prepare("test", "check")
    return verdict(
        {
            "ruff check": python("-m", "ruff", "check", "."),
            "ruff format": python("-m", "ruff", "format", "--check", "."),
            "mypy": python("-m", "mypy", "workbench", "ui", "packaging"),
            "import layers": check_imports(),
        }
    )


def build(arguments: Sequence[str]) -> int:
    if arguments:
        print("“bundle” takes no arguments.", file=sys.stderr)
        return 2
    prepare("bundle")
    provide_qt_libraries(window=True)
    return python(str(ROOT / "packaging" / "bundle.py"))


def check_imports() -> int:
    # The linter finds modules by folder, so it sees workbench.ui only in the installed layout.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for source, target in (("workbench", "workbench"), ("ui", "workbench/ui")):
            shutil.copytree(ROOT / source, folder / target, ignore=shutil.ignore_patterns("*.pyc"))
        shutil.copy(ROOT / "pyproject.toml", folder)
        shutil.copy(Path(__file__).with_name("import_circles.py"), folder)
        linter = "from importlinter.cli import lint_imports_command as run; run()"
        return python(
            "-c", linter, "--no-cache", "--no-logo", folder=folder, variables={"PYTHONUTF8": "1"}
        )


def verdict(exit_codes: dict[str, int]) -> int:
    failed = [name for name, code in exit_codes.items() if code]
    if failed:
        print(f"Failed: {', '.join(failed)}.", file=sys.stderr)
    return 1 if failed else 0


def prepare(*extras: str) -> None:
    """Installs the project with these extras, unless that has been done already."""
    # The install points at this folder, so moving the folder calls for a new one too.
    recipe = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest = hashlib.sha256(recipe).hexdigest()
    installed = STAMP.read_text(encoding="utf-8").split() if STAMP.is_file() else []
    if digest in installed and set(extras) <= set(installed) and can_import("workbench"):
        return
    if UNFINISHED in installed or not can_import("pip"):
        make_environment()
        installed = []
    wanted = sorted({*extras, *installed[1:]})
    print("Installing what APAA Workbench needs. This takes a minute or two, once.", flush=True)
    project = f".[{','.join(wanted)}]" if wanted else "."
    if python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", project):
        sys.exit("The install failed: see pip's message above. It needs access to a package index.")
    STAMP.write_text(" ".join([digest, *wanted]), encoding="utf-8")


def make_environment() -> None:
    print(f"Making a private environment in {ENVIRONMENT}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        sys.exit("It could not be made. On Debian and Ubuntu: sudo apt-get install python3-venv")
    # An install that is cut short can leave broken packages that pip takes for whole ones.
    STAMP.write_text(UNFINISHED, encoding="utf-8")


def can_import(module: str) -> bool:
    try:
        probe = subprocess.run([str(PYTHON), "-I", "-c", f"import {module}"], capture_output=True)
    except OSError:
        return False
    return probe.returncode == 0


def python(*arguments: str, folder: Path = ROOT, variables: dict[str, str] | None = None) -> int:
    environment = {**os.environ, **(variables or {})}
    return subprocess.call([str(PYTHON), *arguments], cwd=folder, env=environment)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
