"""The XML that Excel puts on the clipboard beside the displayed text."""

STYLES = """
 <Style ss:ID="Default" ss:Name="Normal"><NumberFormat/></Style>
 <Style ss:ID="fixed"><NumberFormat ss:Format="Fixed"/></Style>
 <Style ss:ID="percent"><NumberFormat ss:Format="0%"/></Style>
 <Style ss:ID="named"><NumberFormat ss:Format="Percent"/></Style>
 <Style ss:ID="child" ss:Parent="percent"><Font ss:Bold="1"/></Style>
 <Style ss:ID="sign"><NumberFormat ss:Format="0\\%"/></Style>
"""


def cell(value, kind=None, **attributes):
    kind = kind or ("String" if isinstance(value, str) else "Number")
    return tagged("Cell", f'<Data ss:Type="{kind}">{value}</Data>', **attributes)


def row(*cells, **attributes):
    return tagged("Row", "".join(cells), **attributes)


def tagged(tag, content="", **attributes):
    written = "".join(f' ss:{name}="{value}"' for name, value in attributes.items())
    return f"<{tag}{written}>{content}</{tag}>"


def spreadsheet(*rows):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        '<?xml version="1.0"?>\r\n<?mso-application progid="Excel.Sheet"?>\r\n'
        f'<Workbook xmlns="{space}" xmlns:ss="{space}" xmlns:html="http://www.w3.org/TR/REC-html40">'
        f'<Styles>{STYLES}</Styles><Worksheet ss:Name="Аркуш1"><Table>{"".join(rows)}</Table>'
        "</Worksheet></Workbook>\r\n\0"
    ).encode()
