"""The system libraries that Qt's wheels need on Linux and do not bring with them."""

from __future__ import annotations

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

# Each library with its Debian package.
ALWAYS = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
FOR_A_WINDOW = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
FONT = "a font"
DEBIAN_PACKAGES = {**ALWAYS, **FOR_A_WINDOW, FONT: "fonts-dejavu-core"}


def provide_qt_libraries(*, window: bool) -> None:
    """Installs what is missing if that needs no password; otherwise exits saying how to."""
    missing = find_missing(window=window) if sys.platform == "linux" else []
    if not missing:
        return
    commands = install_commands(missing)
    if not commands:
        sys.exit(f"Qt needs these from your system's package manager: {', '.join(missing)}")
    prefix = privilege_prefix()
    if prefix is not None:
        print("Installing the system libraries that Qt needs.", flush=True)
        for command in commands:
            # A failed update need not stop the install, so only the outcome is judged.
            subprocess.call([*prefix, "env", "DEBIAN_FRONTEND=noninteractive", *command])
        if not find_missing(window=window):
            return
    line = " && ".join(shlex.join(["sudo", *command]) for command in commands)
    sys.exit(f"Qt needs some system libraries. Install them with this line, then retry:\n{line}")


def find_missing(*, window: bool) -> list[str]:
    missing = [name for name in (*ALWAYS, *(FOR_A_WINDOW if window else ())) if not loads(name)]
    has_font = any(Path("/usr/share/fonts").rglob("*.[ot]tf"))
    return missing if has_font else [*missing, FONT]


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_commands(missing: list[str]) -> list[list[str]]:
    if shutil.which("apt-get"):
        packages = [DEBIAN_PACKAGES[name] for name in missing]
        install = ["apt-get", "install", "-qq", "-y", "--no-install-recommends", *packages]
        return [["apt-get", "update", "-qq"], install]
    if shutil.which("dnf"):
        names = ["dejavu-sans-fonts" if name == FONT else f"{name}()(64bit)" for name in missing]
        return [["dnf", "install", "-y", *names]]
    return []


def privilege_prefix() -> list[str] | None:
    """What to put before a command to run it as root; None if that would need a password."""
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        return []
    sudo = ["sudo", "-n"]
    if shutil.which("sudo") and not subprocess.run([*sudo, "true"], capture_output=True).returncode:
        return sudo
    return None
