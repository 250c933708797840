"""Builds the bundle, the portable zip and the installer: `python packaging/start.py bundle`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import bundle_contents as contents
from bundle_licences import write_licences

from workbench import __version__

HERE = contents.ROOT / "packaging"
BUILD = contents.ROOT / "build" / "bundle"
DIST = contents.ROOT / "dist"
BUNDLE = DIST / "apaa-workbench"
ICON_SIZES = (256, 64, 48, 32, 24, 16)


def main() -> None:
    on_windows = sys.platform == "win32"
    compiler = find_nsis()
    if compiler is None:
        sys.exit("The installer needs NSIS 3. Install it so that makensis is on the PATH.")
    for folder in (BUILD, BUNDLE):
        if folder.exists():
            shutil.rmtree(folder)
    contents.stage(BUILD / "source")
    icon = BUILD / "application.ico"
    write_icon(icon)
    folders = ("--workpath", BUILD / "work", "--distpath", DIST)
    run("PyInstaller", sys.executable, "-m", "PyInstaller", *folders, HERE / "bundle.spec")
    write_licences(BUNDLE / "licences")
    name = f"apaa-workbench-{__version__}-{'windows' if on_windows else sys.platform}"
    portable = shutil.make_archive(str(DIST / name), "zip", DIST, BUNDLE.name)
    # Elsewhere the installer holds programs that Windows cannot run, so it stays out of dist/.
    installer = DIST / f"{name}-setup.exe" if on_windows else BUILD / "compile-check.exe"
    compile_installer(compiler, BUNDLE, icon, installer, compress=on_windows)
    print("Built:", BUNDLE, portable, installer, sep="\n  ")


def find_nsis() -> str | None:
    # NSIS's own setup does not add it to the PATH.
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "C:/Program Files (x86)"), "NSIS")
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def write_icon(target: Path) -> None:
    """Each size is drawn from the SVG, since a small one scaled from a large one is blurred."""
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    drawing = QSvgRenderer(str(contents.ROOT / "resources" / "icons" / "application.svg"))
    frames = []
    for size in ICON_SIZES:
        image = QImage(size, size, QImage.Format.Format_RGBA8888)
        image.fill(0)
        painter = QPainter(image)
        drawing.render(painter)
        painter.end()
        frames.append(Image.frombytes("RGBA", (size, size), bytes(image.constBits())))
    frames[0].save(target, sizes=[frame.size for frame in frames], append_images=frames[1:])


def removals(bundle: Path) -> list[str]:
    """NSIS commands that remove the bundle's files by name, and then its folders if empty."""
    commands = []
    for path in sorted(bundle.rglob("*"), reverse=True):  # a folder comes after what is in it
        name = "\\".join(path.relative_to(bundle).parts).replace("$", "$$")
        commands.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"')
    return commands


def compile_installer(
    compiler: str, bundle: Path, icon: Path, target: Path, *, compress: bool
) -> None:
    listing = target.with_name("removals.nsh")
    listing.write_text("\n".join(removals(bundle)) + "\n", encoding="utf-8-sig")
    size = sum(file.stat().st_size for file in bundle.rglob("*") if file.is_file())
    defines = {
        "VERSION": __version__,
        "FILES": bundle / "*",
        "KILOBYTES": size // 1024,
        "ICON": icon,
        "REMOVALS": listing,
        "TARGET": target,
        "COMPRESS": int(compress),
    }
    flags = (f"-D{name}={value}" for name, value in defines.items())
    run("NSIS", compiler, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *flags, HERE / "installer.nsi")
    listing.unlink()


def run(step: str, *command: str | Path) -> None:
    if subprocess.call(command):
        sys.exit(f"{step} failed: see its message above.")


if __name__ == "__main__":
    main()
