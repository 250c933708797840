# PyInstaller's recipe for both commands in one folder. bundle.py prepares its inputs and runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs

sys.path.insert(0, SPECPATH)
import bundle_contents as contents

build = contents.ROOT / "build" / "bundle"
package = build / "source" / "workbench"
on_windows = sys.platform == "win32"

analysis = Analysis(
    [str(Path(SPECPATH, f"{script}.py")) for script in contents.COMMANDS.values()],
    pathex=[str(package.parent)],
    hiddenimports=contents.modules(package),
    # pypdfium2 loads its library by path, and reads its version from a file in each package.
    binaries=collect_dynamic_libs("pypdfium2_raw"),
    datas=[
        (str(package / "resources"), "workbench/resources"),
        *collect_data_files("docx"),
        *collect_data_files("pypdfium2", includes=["*.json"]),
        *collect_data_files("pypdfium2_raw", includes=["*.json"]),
    ],
    excludes=contents.UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": contents.CHART_BACKENDS}},
    # python-docx opens "parts/../templates", so its folders must exist on the disk.
    module_collection_mode={"docx": "pyz+py"},
)
archive = PYZ(analysis.pure)


def program(name, script):
    others = set(contents.COMMANDS.values()) - {script}
    return EXE(
        archive,
        [entry for entry in analysis.scripts if entry[0] not in others],
        exclude_binaries=True,
        name=name,
        console=name == "apaa",
        icon=str(build / "application.ico") if on_windows else None,
        upx=False,
    )


COLLECT(
    *(program(name, script) for name, script in contents.COMMANDS.items()),
    [entry for entry in analysis.binaries + analysis.datas if contents.is_needed(entry[0])],
    name="apaa-workbench",
    upx=False,
)
