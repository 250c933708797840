"""Writes resources/translations/workbench.pot, the template that a translator starts from.

Run it with the private environment's Python, once `start.py test` has installed Babel there.
"""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from workbench import __version__
from workbench.i18n import DOMAIN

ROOT = Path(__file__).resolve().parent.parent
TEMPLATE = ROOT / "resources" / "translations" / f"{DOMAIN}.pot"
KEYWORDS = {"_": None, "N_": None, "ngettext": (1, 2)}


def source_files() -> list[Path]:
    return sorted(path for folder in ("workbench", "ui") for path in (ROOT / folder).rglob("*.py"))


def extract() -> Catalog:
    catalogue = Catalog(project="APAA Workbench", version=__version__, header_comment="#")
    for path in source_files():
        for line, text, _comments, _context in extract_from_file("python", path, KEYWORDS):
            message = catalogue.add(text, locations=[(path.relative_to(ROOT).as_posix(), line)])
            # Babel takes the "% i" of "95 % if empty" for a placeholder; ours are all in braces.
            message.flags.discard("python-format")
    return catalogue


def write_template(path: Path = TEMPLATE) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, extract(), width=100)


if __name__ == "__main__":
    write_template()
    print(TEMPLATE)
