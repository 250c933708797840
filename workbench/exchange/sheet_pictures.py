"""What Excel has no chart for: pictures, and a heat map as a grid of coloured cells."""

import math

import numpy as np
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker
from openpyxl.formatting.rule import ColorScaleRule
from openpyxl.utils import get_column_letter

from workbench.analyses.chart import Axis, Chart, Diagram, HeatMap
from workbench.analyses.section import Cell
from workbench.exchange import palette
from workbench.exchange.sheet_cells import shown
from workbench.exchange.sheet_writer import SheetWriter
from workbench.i18n import _
from workbench.laws import Floats

# In screen pixels.
_ROW = 20
_PORTRAIT, _LANDSCAPE = (660, 880), (980, 560)
_LARGEST_LINE = 20
_GRID_COLUMNS_A_PAGE = 15
_DARKEST_CELL = "6C9BD8"  # black figures must still read on it


def write_chart_picture(
    writer: SheetWriter, chart: Chart, corner: AnchorMarker, width: int, height: int
) -> None:
    from workbench.exchange.figures import chart_image  # matplotlib is slow to import

    writer.picture(chart_image(chart, "png"), corner, width, height)


def write_diagram(writer: SheetWriter, diagram: Diagram, footer: str) -> None:
    """Fills and finishes the sheet, which prints on one page."""
    from workbench.exchange.figures import diagram_image

    writer.subtitle(diagram.title)
    portrait = diagram.height > diagram.width
    width, height = _PORTRAIT if portrait else _LANDSCAPE
    natural_width = round(_LARGEST_LINE * (diagram.width + 1))
    picture, start = diagram_image(diagram, "png"), AnchorMarker(row=writer.row)
    writer.picture(picture, start, min(width, natural_width), height)
    columns = writer.close_columns(width)
    writer.finish(footer, portrait=portrait)
    corner = f"{get_column_letter(len(columns))}{writer.row + height // _ROW + 1}"
    writer.sheet.print_area = f"A1:{corner}"
    writer.sheet.page_setup.fitToHeight = 1


def write_heat_map(writer: SheetWriter, chart: Chart, heat: HeatMap) -> None:
    writer.subtitle(chart.title)
    key = _("Cells: {cells}. Rows: {rows}. Columns: {columns}.")
    writer.paragraph(
        key.format(cells=heat.scale.heading, rows=chart.y.heading, columns=chart.x.heading)
    )
    # The top row has the largest ordinate, as in the picture.
    cells = [[shown(z, heat.scale.measure) for z in row] for row in heat.z[::-1].tolist()]
    top = writer.row + 1
    writer.grid(_names(heat.x, chart.x), _names(heat.y, chart.y)[::-1], cells)
    # On one page, a hundred columns would be too small to read.
    writer.sheet.page_setup.fitToWidth = math.ceil(heat.x.size / _GRID_COLUMNS_A_PAGE)
    writer.sheet.print_title_cols = "A:A"
    finite = heat.z[np.isfinite(heat.z) & ((heat.z > 0) | (not heat.scale.logarithmic))]
    if not finite.size:
        return
    ends = heat.scale.limits or (float(finite.min()), float(finite.max()))
    low, high = (heat.scale.measure.shown(end) for end in ends)
    middle = math.sqrt(low * high) if heat.scale.logarithmic else (low + high) / 2
    light, medium = palette.HEAT[:2]
    rule = ColorScaleRule("num", low, light, "num", middle, medium, "num", high, _DARKEST_CELL)  # type: ignore[no-untyped-call]
    corner = f"{get_column_letter(heat.x.size + 1)}{top + heat.y.size - 1}"
    writer.sheet.conditional_formatting.add(f"B{top}:{corner}", rule)


def _names(positions: Floats, axis: Axis) -> list[Cell]:
    if axis.categories:
        return [axis.categories[round(position)] for position in positions.tolist()]
    return [shown(position, axis.measure) for position in positions.tolist()]
