"""Pieces of WordprocessingML, as text."""

from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from workbench.exporting.note.layout.fonts import printable

TAB = "<w:r><w:tab/></w:r>"
_NAMESPACES = nsdecls("w", "m") + ' xmlns:v="urn:schemas-microsoft-com:vml"'


def element(xml: str) -> Any:
    return parse_xml(xml.replace(">", f" {_NAMESPACES}>", 1))


def paragraph(style_id: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{escape(style_id)}"/>{properties}</w:pPr>{content}</w:p>'


def exact_height(twips: int, before: int = 0) -> str:
    return f'<w:spacing w:before="{before}" w:after="0" w:line="{twips}" w:lineRule="exact"/>'


def run(text: str, run_format: str = "") -> str:
    start = '<w:t xml:space="preserve">'
    content = escape(printable(text), quote=False).replace("\n", f"</w:t><w:br/>{start}")
    return f"<w:r>{run_format and f'<w:rPr>{run_format}</w:rPr>'}{start}{content}</w:t></w:r>"


def field(code: str, shown: str, run_format: str = "") -> str:
    return field_start(code, run_format) + run(shown, run_format) + field_mark("end", run_format)


def field_start(code: str, run_format: str = "") -> str:
    instruction = f'<w:instrText xml:space="preserve"> {code} </w:instrText>'
    return (
        field_mark("begin", run_format)
        + f"<w:r><w:rPr>{run_format}</w:rPr>{instruction}</w:r>"
        + field_mark("separate", run_format)
    )


def field_mark(kind: str, run_format: str = "") -> str:
    return f'<w:r><w:rPr>{run_format}</w:rPr><w:fldChar w:fldCharType="{kind}"/></w:r>'
