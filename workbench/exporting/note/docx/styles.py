"""The document that a note is written into: the user's template or our own, with its styles."""

import io
import zipfile
from pathlib import Path

import docx
from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.section import Section
from docx.shared import Pt

from workbench.common.errors import InputError
from workbench.common.files import read_bytes
from workbench.common.i18n import _
from workbench.exporting.note.layout import fit
from workbench.exporting.note.layout.sheets import PLAIN, Sheet


def twips(points: float) -> int:
    return round(points * 20)


def _format(before: int, after: int, indent: float, align: str, keep: str = "") -> str:
    return (
        f'{keep}<w:spacing w:before="{twips(before)}" w:after="{twips(after)}" w:line="240" '
        f'w:lineRule="auto"/><w:ind w:left="0" w:right="0" w:firstLine="{twips(indent)}"/>'
        f'<w:jc w:val="{align}"/>'
    )


def _heading(level: int) -> tuple[str, str]:
    properties = _format(
        18 if level == 1 else 12, 6, fit.INDENT, "left", "<w:keepNext/><w:keepLines/>"
    )
    return f'{properties}<w:outlineLvl w:val="{level - 1}"/>', "<w:b/>"


def _contents(level: int) -> tuple[str, str]:
    indents = f'<w:ind w:left="{twips((level - 1) * fit.CONTENTS_STEP)}" w:firstLine="0"/>'
    return f'<w:keepLines/>{_SPACING}{indents}<w:jc w:val="left"/>', ""


_USES = ("ascii", "hAnsi", "eastAsia", "cs")
TIMES = "<w:rFonts " + " ".join(f'w:{use}="Times New Roman"' for use in _USES) + "/>"
_SPACING = '<w:spacing w:before="0" w:after="0" w:line="300" w:lineRule="auto"/>'
_CELL = f'<w:sz w:val="{2 * fit.TABLE_SIZES[0]}"/>'
_SMALL = f'<w:sz w:val="{2 * fit.FOOTER_SIZE}"/>'
# Word's own names, in which it stores the styles whatever its language: paragraph and run formats.
_STYLES = {
    "Body Text": (f'{_SPACING}<w:ind w:firstLine="{twips(fit.INDENT)}"/><w:jc w:val="both"/>', ""),
    "Formula Legend": (f'{_SPACING}<w:ind w:firstLine="0"/><w:jc w:val="left"/>', ""),
    "heading 1": _heading(1),
    "heading 2": _heading(2),
    "heading 3": _heading(3),
    "Contents Heading": (_format(0, 10, 0, "center", "<w:keepNext/>"), "<w:b/>"),
    "toc 1": _contents(1),
    "toc 2": _contents(2),
    "toc 3": _contents(3),
    "caption": (_format(8, 6, 0, "left", "<w:keepLines/>"), ""),
    "Formula": (_format(4, 4, 0, "center"), ""),
    "Figure": (_format(8, 0, 0, "center", "<w:keepNext/>"), ""),
    "Table Text": (_format(1, 1, 0, "left"), _CELL),
    "Table Number": (_format(1, 1, 0, "right"), _CELL),
    "Table Heading": (_format(1, 1, 0, "center", "<w:keepNext/>"), "<w:b/>" + _CELL),
    "Note Stamp": (_format(0, 0, 0, "left"), _SMALL),
}
# Word demands the schema's order of the settings.
_AFTER_UPDATE_FIELDS = {
    *("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr"),
    *("themeFontLang", "clrSchemeMapping", "shapeDefaults", "decimalSymbol", "listSeparator"),
}
_TEMPLATE_TYPE = b"wordprocessingml.template.main"


def blank_document(locale: str) -> Document:
    document = docx.Document()
    styles = document.styles.element
    # The library's own styles are blue and sans-serif.
    for style in styles.xpath("w:docDefaults | w:style[not(@w:default)]"):
        styles.remove(style)
    defaults = (
        f"<w:docDefaults {nsdecls('w')}><w:rPrDefault><w:rPr>{TIMES}"
        f'<w:sz w:val="{2 * fit.BODY_SIZE}"/><w:lang w:val="{locale}"/></w:rPr></w:rPrDefault>'
        "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
    )
    styles.insert(0, parse_xml(defaults))
    for level in document.part.numbering_part.element.xpath("//w:pStyle"):
        level.getparent().remove(level)
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    page = document.sections[0]
    set_sheet(page, PLAIN)
    page.footer_distance = Pt(PLAIN.bottom / 2)
    return document


def set_sheet(page: Section, sheet: Sheet) -> None:
    page.page_width, page.page_height, page.gutter = Pt(sheet.width), Pt(sheet.height), Pt(0)
    page.left_margin, page.right_margin = Pt(sheet.left), Pt(sheet.right)
    page.top_margin, page.bottom_margin = Pt(sheet.top), Pt(sheet.bottom)


def template_document(path: Path) -> Document:
    content = read_bytes(path)
    try:
        document = docx.Document(_as_document(content))
        if document.element.body.sectPr is None:
            document.element.body.get_or_add_sectPr()
        sheet_of(document)
        document.styles.element.xpath("w:style")
    except Exception as error:  # a damaged archive fails in zipfile, zlib, lxml or python-docx
        cause = _("It is damaged, or is not a Word document.")
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            cause = _("It is an old .doc file or has a password. Save it in Word as a plain .docx.")
        message = _("Cannot use the template “{file}”. {cause}").format(file=path, cause=cause)
        raise InputError(message, ("note", "template")) from error
    return document


def _as_document(content: bytes) -> io.BytesIO:
    """A .dotx differs from a .docx only in its declared type, which python-docx refuses."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if name == "[Content_Types].xml":
                part = part.replace(_TEMPLATE_TYPE, b"wordprocessingml.document.main")
            target.writestr(name, part)
    return copy


def sheet_of(document: Document) -> Sheet:
    """That of the last section."""
    page = document.sections[-1]

    def points(length: int | None, default: float) -> float:
        return default if length is None else abs(length) / Pt(1)

    return Sheet(
        points(page.page_width, PLAIN.width),
        points(page.page_height, PLAIN.height),
        points(page.left_margin, PLAIN.left) + points(page.gutter, 0),
        points(page.right_margin, PLAIN.right),
        points(page.top_margin, PLAIN.top),
        points(page.bottom_margin, PLAIN.bottom),
    )


def has_tables_in_times(document: Document) -> bool:
    styles = document.styles.element
    for key in (key for name, key in style_ids(document).items() if name.startswith("Table")):
        style, seen, fonts = styles.get_by_id(key), [], []
        while style is not None and style not in seen:
            seen.append(style)
            fonts += style.xpath("w:rPr/w:rFonts[@w:ascii or @w:asciiTheme]")
            style = style.base_style
        fonts += styles.xpath("w:docDefaults//w:rFonts")
        if fonts and (fonts[0].get(qn("w:asciiTheme")) or fonts[0].ascii != "Times New Roman"):
            return False
    return True


def ask_to_update_fields(document: Document) -> None:
    settings = document.settings.element
    if settings.find(qn("w:updateFields")) is None:
        request = parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>')
        later = (each for each in settings if str(each.tag).split("}")[-1] in _AFTER_UPDATE_FIELDS)
        settings.insert(next(map(settings.index, later), len(settings)), request)


def style_ids(document: Document) -> dict[str, str]:
    """Adds the styles that are lacking. A Ukrainian Word has ids of its own, such as "a3"."""
    styles = document.styles.element
    taken = set(styles.xpath("w:style/@w:styleId"))
    known = {
        (style.name_val or "").lower(): style.styleId
        for style in styles.xpath("w:style[@w:type='paragraph'][@w:styleId]")
    }
    base = f'<w:basedOn w:val="{known["normal"]}"/>' if "normal" in known else ""
    for name, (properties, run_format) in _STYLES.items():
        if name.lower() in known:
            continue
        key = name.title().replace(" ", "")
        while key in taken:
            key += "0"
        known[name.lower()] = key
        custom = "" if name.islower() or name == "Body Text" else ' w:customStyle="1"'
        following = f'<w:next w:val="{known["body text"]}"/>' if name.islower() else ""
        style = (
            f'<w:style {nsdecls("w")} w:type="paragraph"{custom} w:styleId="{key}">'
            f'<w:name w:val="{name}"/>{base}{following}<w:qFormat/>'
            f"<w:pPr>{properties}</w:pPr><w:rPr>{run_format}</w:rPr></w:style>"
        )
        styles.append(parse_xml(style))
    return {name: known[name.lower()] for name in _STYLES}
