import re
from importlib import metadata

import bundle
import bundle_contents as contents
import bundle_licences
import pytest
import smoke
import start
from PIL import Image


def test_the_staged_source_has_every_resource_and_names_its_modules(tmp_path):
    package = contents.stage(tmp_path)
    resources = contents.ROOT / "resources"
    wanted = [file for file in resources.rglob("*.*") if file.suffix != ".pyc"]
    assert wanted
    assert all((package / file.relative_to(contents.ROOT)).exists() for file in wanted)
    modules = contents.modules(package)
    assert {"workbench", "workbench.resources", "workbench.ui.app"} <= set(modules)
    assert "workbench.ui.__main__" not in modules


def test_the_product_imports_nothing_that_is_left_out():
    names = "|".join(map(re.escape, contents.UNUSED_MODULES))
    statement = re.compile(rf"^\s*(from|import) ({names})\b", re.MULTILINE)
    files = [file for top in ("workbench", "ui") for file in (contents.ROOT / top).rglob("*.py")]
    assert [file for file in files if statement.search(file.read_text("utf-8"))] == []


@pytest.mark.parametrize(
    ("path", "is_needed"),
    [
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\plugins\iconengines\qsvgicon.dll", True),
        (r"PySide6\translations\qtbase_uk.qm", True),
        (r"PySide6\Qt6Svg.dll", True),
        ("PySide6/Qt/plugins/imageformats/libqsvg.so", True),
        ("workbench/resources/translations/uk/LC_MESSAGES/workbench.mo", True),
        (r"PySide6\translations\qtbase_de.qm", False),
        (r"PySide6\plugins\tls\qopensslbackend.dll", False),
        (r"PySide6\opengl32sw.dll", False),
    ],
)
def test_only_unused_files_are_left_out(path, is_needed):
    assert contents.is_needed(path) is is_needed


def test_the_uninstaller_names_each_file_and_then_its_folder(tmp_path):
    (tmp_path / "a" / "b").mkdir(parents=True)
    (tmp_path / "a" / "b" / "$x.dll").touch()
    assert bundle.removals(tmp_path) == [
        r'Delete "$INSTDIR\a\b\$$x.dll"',
        r'RMDir "$INSTDIR\a\b"',
        r'RMDir "$INSTDIR\a"',
    ]


def test_the_installer_asks_for_no_rights_and_removes_no_tree():
    script = (bundle.HERE / "installer.nsi").read_text("utf-8")
    assert "RequestExecutionLevel user" in script
    assert not re.search(r"HKLM|HKCR|RMDir\s+/r", script, re.IGNORECASE)
    english, ukrainian = (
        re.findall(rf"LangString (\w+) \$.LANG_{name}", script) for name in ("ENGLISH", "UKRAINIAN")
    )
    assert set(english) == set(ukrainian) == set(re.findall(r"\$\((\w+)\)", script))


def test_the_installer_refuses_a_windows_that_is_too_old_for_qt():
    script = (bundle.HERE / "installer.nsi").read_text("utf-8")
    assert "${OrIfNot} ${AtLeastBuild} 17763" in script
    assert all("1809" in text for text in re.findall(r"LangString TooOld .*", script))


def test_the_icon_is_drawn_at_every_size(tmp_path):
    bundle.write_icon(tmp_path / "icon.ico")
    with Image.open(tmp_path / "icon.ico") as icon:
        assert icon.info["sizes"] == {(size, size) for size in bundle.ICON_SIZES}
        assert len(icon.getcolors(256 * 256)) > 2


def test_licences_cover_indirect_dependencies_and_no_test_tool(tmp_path):
    bundle_licences.write_licences(tmp_path, tools=())
    folders = {path.name for path in tmp_path.iterdir() if any(path.glob("*"))}
    assert {"python", "fonts", "qt", "numpy", "lxml", "pillow", "pydantic-core"} <= folders
    assert not {"pytest", "hypothesis"} & folders
    assert metadata.version("shiboken6") in (tmp_path / "qt" / "NOTICE.txt").read_text("utf-8")


def test_a_library_with_no_licence_stops_the_build(tmp_path):
    (tmp_path / "METADATA").write_text("Name: bare\n", "utf-8")
    with pytest.raises(SystemExit, match="bare comes with no licence"):
        bundle_licences.copy_licences(metadata.PathDistribution(tmp_path), tmp_path / "out")


def test_the_smoke_test_fails_an_incomplete_bundle(tmp_path):
    with pytest.raises(SystemExit, match=r"FAILED.*qtbase_uk"):
        smoke.try_bundle(tmp_path)


def test_bundle_takes_no_arguments(capsys):
    assert start.main(["bundle", "now"]) == 2
    assert "no arguments" in capsys.readouterr().err
