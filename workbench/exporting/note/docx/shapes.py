"""A frame or a title page as Word's shapes: its rules, and a text box for each label.

They are in VML, because LibreOffice misplaces a header's DrawingML text boxes on some pages.
"""

from collections.abc import Iterator

from workbench.exporting.note.docx import markup
from workbench.exporting.note.docx.styles import TIMES, twips
from workbench.exporting.note.layout.labels import INSET, LEADING, Form, Label, Rule

_FIELDS = {"sheet": "PAGE", "sheets": "NUMPAGES"}


def shapes_of(form: Form, style_id: str, ids: Iterator[int], turned_width: float = 0) -> str:
    """Runs to put in a paragraph. With the `turned_width` of a sheet, the form turns with it."""
    shapes = [
        *(_line(rule, turned_width, next(ids)) for rule in form.rules),
        *(_text_box(label, style_id, turned_width, next(ids)) for label in form.labels),
    ]
    return "".join(f"<w:r><w:pict>{shape}</w:pict></w:r>" for shape in shapes)


def _on_page(number: int, place: str = "") -> str:
    return (
        f'id="Shape{number}" style="position:absolute;{place}z-index:{number};'
        'mso-position-horizontal-relative:page;mso-position-vertical-relative:page"'
    )


def _line(rule: Rule, turned_width: float, number: int) -> str:
    left, top, right, bottom, thickness = rule
    if turned_width:
        left, top, right, bottom = turned_width - bottom, left, turned_width - top, right
    return (
        f'<v:line {_on_page(number)} from="{left:.2f}pt,{top:.2f}pt" '
        f'to="{right:.2f}pt,{bottom:.2f}pt" strokecolor="black" strokeweight="{thickness}pt">'
        '<v:stroke endcap="square"/></v:line>'
    )


def _text_box(label: Label, style_id: str, turned_width: float, number: int) -> str:
    # The lines were measured in Times, so a template's typeface does not apply.
    run_format = TIMES + "<w:b/>" * (label.face == "Bold") + f'<w:sz w:val="{2 * label.size:.0f}"/>'
    text = "\n".join(label.lines)
    content = (
        markup.field(_FIELDS[label.counts], text, run_format)
        if label.counts
        else markup.run(text, run_format)
    )
    properties = (
        markup.exact_height(twips(LEADING * label.size), twips(label.space_above))
        + f'<w:ind w:left="{0 if label.is_centred else twips(INSET)}" w:right="0" w:firstLine="0"/>'
        + f'<w:jc w:val="{"center" if label.is_centred else "left"}"/><w:rPr>{run_format}</w:rPr>'
    )
    left, top, width, height = label.area
    if turned_width:
        left, top, width, height = turned_width - top - height, left, height, width
    flow = ' style="layout-flow:vertical"' if turned_width else ""
    place = (
        f"margin-left:{left:.2f}pt;margin-top:{top:.2f}pt;"
        f"width:{width:.2f}pt;height:{height:.2f}pt;"
    )
    return (
        f'<v:rect {_on_page(number, place)} filled="f" stroked="f">'
        f'<v:textbox{flow} inset="0,0,0,0"><w:txbxContent>'
        f"{markup.paragraph(style_id, content, properties)}</w:txbxContent></v:textbox></v:rect>"
    )
