"""Brings the Ukrainian catalogue up to date with the source, and compiles it.

Run it with the private environment's Python after changing a message. Translate what it lists in
the .po file, and run it again.
"""

from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_file
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from workbench.i18n import DOMAIN

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "resources" / "translations" / "uk" / "LC_MESSAGES" / f"{DOMAIN}.po"
COMPILED = CATALOGUE.with_suffix(".mo")
KEYWORDS = {"_": None, "N_": None, "ngettext": (1, 2)}


def source_files() -> list[Path]:
    return sorted(path for folder in ("workbench", "ui") for path in (ROOT / folder).rglob("*.py"))


def extract() -> Catalog:
    template = Catalog()
    for path in source_files():
        for _line, text, _comments, _context in extract_from_file("python", path, KEYWORDS):
            template.add(text, locations=[(path.relative_to(ROOT).as_posix(), None)])  # type: ignore[list-item]
    return template


def updated() -> Catalog:
    """The catalogue with exactly the source's messages."""
    with CATALOGUE.open("rb") as file:
        catalogue = read_po(file)
    catalogue.update(extract(), no_fuzzy_matching=True, update_creation_date=False)
    catalogue.obsolete.clear()
    for message in catalogue:
        # Babel takes the "% i" of "95 % if empty" for a placeholder; ours are all in braces.
        message.flags.discard("python-format")
    return catalogue


def untranslated(catalogue: Catalog) -> list[Message]:
    return [
        message
        for message in catalogue
        if message.id and (message.fuzzy or not all(forms(message.string)))
    ]


def forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [text or ""] if not isinstance(text, tuple | list) else list(text)


def compiled(catalogue: Catalog) -> bytes:
    content = BytesIO()
    write_mo(content, catalogue)
    return content.getvalue()


def save(catalogue: Catalog) -> None:
    with CATALOGUE.open("wb") as file:
        write_po(file, catalogue, width=100, include_lineno=False)
    COMPILED.write_bytes(compiled(catalogue))


if __name__ == "__main__":
    save(current := updated())
    for missing in untranslated(current):
        print(ascii(missing.id))
