"""Brings the Ukrainian catalogue up to date with the source, and compiles it.

Run it with the private environment's Python after changing a message. Translate what it lists in
the .po file, and run it again.
"""

import ast
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from workbench.common.i18n import DOMAIN

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "resources" / "translations" / "uk" / "LC_MESSAGES" / f"{DOMAIN}.po"
COMPILED = CATALOGUE.with_suffix(".mo")
MARKERS = {"_": 1, "N_": 1, "ngettext": 2}  # how many of the arguments are messages


def source_files() -> list[Path]:
    return sorted(path for folder in ("workbench", "ui") for path in (ROOT / folder).rglob("*.py"))


def extract() -> Catalog:
    """From the syntax tree: Babel's own extractor does not look inside f-strings."""
    template = Catalog()
    for path in source_files():
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        for call in sorted((n for n in nodes if isinstance(n, ast.Call)), key=lambda n: n.lineno):
            arguments = call.args[: MARKERS.get(getattr(call.func, "id", ""), 0)]
            texts = [str(each.value) for each in arguments if isinstance(each, ast.Constant)]
            if texts:
                location = (path.relative_to(ROOT).as_posix(), call.lineno)
                template.add(tuple(texts) if len(texts) > 1 else texts[0], locations=[location])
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
