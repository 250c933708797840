"""Uses a built bundle as a user with no Python would. It needs only the standard library.

python packaging/smoke.py FOLDER       a bundle, or an unpacked zip (Linux needs X and xdotool)
python packaging/smoke.py SETUP.exe    on Windows: install, try the installed bundle, uninstall
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

_COMMAND_SECONDS, _WINDOW_SECONDS, _SETTLE_SECONDS = 300, 60, 5
_KEPT_VARIABLES = (
    *("SYSTEMROOT", "WINDIR", "TEMP", "TMP", "USERPROFILE", "APPDATA", "LOCALAPPDATA"),
    *("DISPLAY", "XAUTHORITY"),
)
_DATA = (
    *("qtbase_uk.qm", "*qsvg.*", "*pdfium.*", "LGPL-3.0.txt", "radar-station.apaa", "glossary.md"),
    *("uk/guide.md", "uk/images/window.png", "module-table-2-1.csv", "cad-list.csv"),
)
_ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\APAAWorkbench"


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


class Trial:
    """Runs the bundle's commands in `folder`, with nothing on the PATH."""

    def __init__(self, bundle: Path, folder: Path) -> None:
        self.bundle, self.folder = bundle, folder
        self.variables = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
        self.variables |= {"PATH": str(folder), "HOME": str(folder), "LANG": "C.UTF-8"}

    def program(self, name: str) -> Path:
        return self.bundle / (f"{name}.exe" if os.name == "nt" else name)

    def apaa(self, *arguments: str) -> str:
        done = subprocess.run(
            [self.program("apaa"), *arguments],
            cwd=self.folder,
            env=self.variables,
            capture_output=True,
            encoding="utf-8",
            timeout=_COMMAND_SECONDS,
        )
        expect(done.returncode == 0, f"apaa {' '.join(arguments)}\n{done.stderr}".strip())
        return done.stdout

    def methods(self, study: str) -> set[str]:
        sections = json.loads(self.apaa("run", study, "--json"))["sections"]
        return {value["method"] for section in sections for value in section["values"]}

    def compute(self) -> None:
        self.apaa("verify")
        self.apaa("example", "array-256", "radar.apaa")
        expect("exact" in self.methods("radar.apaa"), "the example has results")
        cad_list = next(self.bundle.rglob("cad-list.csv"))
        flags = ("--predict", "--environment", "GF", "--parts-quality", "commercial", "--json")
        parts = json.loads(self.apaa("parts", str(cad_list), *flags))["parts"]
        expect(any(part["rate"] for part in parts), "the handbook gives rates to a CAD list")

    def simulate(self) -> None:
        self.apaa("example", "facility", "facility.apaa")
        file = self.folder / "facility.apaa"
        study = json.loads(file.read_text("utf-8"))
        # A short simulation starts no workers, and this one takes far longer than that.
        long_run = {"is_on": True, "precision": 0.0005, "most_histories": 200_000}
        study["facilities"][0]["simulation"] |= long_run
        file.write_text(json.dumps(study), "utf-8")
        with ThreadPoolExecutor() as thread:
            methods, has_workers = thread.submit(self.methods, file.name), False
            while not has_workers and not methods.done():
                time.sleep(0.2)
                has_workers = are_workers_running(self.program("apaa"))
        expect("simulated" in methods.result(), "the facility is simulated")
        expect(has_workers, "worker processes took part")

    def report(self) -> None:
        for suffix in ("docx", "pdf", "xlsx"):
            self.apaa("report", "radar.apaa", f"записка.{suffix}", "--lang", "uk")
        with zipfile.ZipFile(self.folder / "записка.docx") as note:
            expect("надійності" in note.read("word/document.xml").decode(), "the note is Ukrainian")
            expect(any("media/" in name for name in note.namelist()), "the note has pictures")
        pdf = (self.folder / "записка.pdf").read_bytes()
        expect(pdf.startswith(b"%PDF") and b"LiberationSerif" in pdf, "the PDF has its font")
        expect(zipfile.is_zipfile(self.folder / "записка.xlsx"), "the workbook is written")

    def open_window(self) -> None:
        log = self.folder / "window.log"
        with log.open("wb") as output:
            window = subprocess.Popen(
                [self.program("apaa-workbench"), self.folder / "radar.apaa"],
                cwd=self.folder,
                env=self.variables | {"LANGUAGE": "uk"},
                stdout=output,
                stderr=output,
            )
        try:
            deadline, is_shown = time.monotonic() + _WINDOW_SECONDS, False
            while not is_shown and window.poll() is None and time.monotonic() < deadline:
                time.sleep(0.5)
                is_shown = bool(re.search("radar.*APAA Workbench", window_titles(window.pid)))
            time.sleep(_SETTLE_SECONDS)  # the results and their charts come after the window
            is_running = window.poll() is None
        finally:
            window.kill()
            window.wait()
        said = log.read_text("utf-8", errors="replace")
        is_well = is_shown and is_running and "Traceback" not in said
        expect(is_well, f"the window opens the example\n{said}".strip())


def are_workers_running(program: Path) -> bool:
    if os.name == "nt":
        command = ["tasklist", "/fo", "csv", "/fi", f"IMAGENAME eq {program.name}"]
        return subprocess.run(command, capture_output=True).stdout.count(program.name.encode()) > 1
    listing = subprocess.run(["ps", "-eww", "-o", "args"], capture_output=True).stdout
    return os.fsencode(f"{program} --multiprocessing-fork") in listing


def window_titles(process: int) -> str:
    if os.name == "nt":
        command = ["tasklist", "/v", "/fo", "csv", "/fi", f"PID eq {process}"]
    else:
        command = ["xdotool", "search", "--all", "--pid", str(process), "--name", "APAA"]
        command += ["getwindowname", "%@"]
    return subprocess.run(command, capture_output=True).stdout.decode("ascii", "replace")


def try_bundle(bundle: Path) -> None:
    for name in _DATA:
        expect(any(bundle.rglob(name)), f"the bundle holds {name}")
    with tempfile.TemporaryDirectory(prefix="перевірка ") as name:
        trial = Trial(bundle, Path(name))
        trial.compute()
        trial.simulate()
        trial.report()
        trial.open_window()


def is_registered(key: str) -> bool:
    return subprocess.run(["reg", "query", rf"HKCU\{key}"], capture_output=True).returncode == 0


def try_installer(installer: Path) -> None:
    expect(not is_registered(_ENTRY), "no installed copy would be replaced by this trial")
    menu = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/APAA Workbench.lnk")
    keys = (_ENTRY, r"Software\Classes\.apaa", r"Software\Classes\APAAWorkbench.Study")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "Моя програма")
        # NSIS takes /D= and _?= last and unquoted, even with spaces, hence the plain strings.
        for step in ("it installs", "it installs over itself"):
            expect(subprocess.call(f'"{installer}" /S /D={folder}') == 0, step)
        expect(menu.is_file() and all(map(is_registered, keys)), "Windows knows the program")
        try_bundle(folder)
        own = folder / "own.apaa"
        own.touch()
        # With _?= the uninstaller can be waited for. Run from a copy, it can delete itself.
        uninstaller = shutil.copy(folder / "uninstall.exe", name)
        expect(subprocess.call(f'"{uninstaller}" /S _?={folder}') == 0, "it uninstalls")
        expect(list(folder.rglob("*")) == [own], "the user's file is left, and nothing else")
        expect(not menu.exists() and not any(map(is_registered, keys)), "Windows has forgotten it")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not (target := Path(sys.argv[1]).resolve()).exists():
        sys.exit(__doc__)
    sys.stdout.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    if target.is_dir():
        try_bundle(target)
    elif os.name == "nt":
        try_installer(target)
    else:
        sys.exit("An installer can be tried only on Windows.")
