"""What Excel has no chart for: pictures, and a heat map as a grid of coloured cells."""

import math

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Diagram, HeatMap
from workbench.analyses.core.section import Cell
from workbench.common.i18n import _
from workbench.exporting.pictures import palette
from workbench.exporting.workbook.cells import shown
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.laws import Floats

# In screen pixels.
_ROW = 20
_PORTRAIT, _LANDSCAPE = (660, 880), (980, 560)
_LARGEST_LINE = 20
_GRID_COLUMNS_A_PAGE = 15
_DARKEST_CELL = "#6C9BD8"  # black figures must still read on it


def write_diagram(writer: SheetWriter, diagram: Diagram, footer: str) -> None:
    """Fills and finishes the sheet, which prints on one page."""
    from workbench.exporting.pictures.images import diagram_image  # matplotlib is slow to import

    writer.subtitle(diagram.title)
    portrait = diagram.height > diagram.width
    width, height = _PORTRAIT if portrait else _LANDSCAPE
    natural_width = round(_LARGEST_LINE * (diagram.width + 1))
    writer.picture(diagram_image(diagram, "png"), writer.row, 0, min(width, natural_width), height)
    columns = writer.close_columns(width)
    writer.finish(footer, portrait=portrait)
    writer.sheet.print_area(0, 0, writer.row + height // _ROW, len(columns) - 1)
    writer.sheet.fit_to_pages(1, 1)


def write_heat_map(writer: SheetWriter, chart: Chart, heat: HeatMap, footer: str) -> None:
    """Fills and finishes the sheet."""
    writer.subtitle(chart.title)
    key = _("Cells: {cells}. Rows: {rows}. Columns: {columns}.")
    writer.paragraph(
        key.format(cells=heat.scale.heading, rows=chart.y.heading, columns=chart.x.heading)
    )
    # The top row has the largest ordinate, as in the picture.
    cells = [[shown(z, heat.scale.measure) for z in row] for row in heat.z[::-1].tolist()]
    top = writer.row
    writer.grid(_names(heat.x, chart.x), _names(heat.y, chart.y)[::-1], cells)
    writer.finish(footer)
    # On one page, a hundred columns would be too small to read.
    writer.sheet.fit_to_pages(math.ceil(heat.x.size / _GRID_COLUMNS_A_PAGE), 0)
    writer.sheet.repeat_columns(0)
    finite = heat.z[np.isfinite(heat.z) & ((heat.z > 0) | (not heat.scale.logarithmic))]
    if not finite.size:
        return
    ends = heat.scale.limits or (float(finite.min()), float(finite.max()))
    low, high = (heat.scale.measure.shown(end) for end in ends)
    middle = math.sqrt(low * high) if heat.scale.logarithmic else (low + high) / 2
    colours = (f"#{palette.HEAT[0]}", f"#{palette.HEAT[1]}", _DARKEST_CELL)
    rule: dict[str, object] = {"type": "3_color_scale"}
    for stop, value, colour in zip(
        ("min", "mid", "max"), (low, middle, high), colours, strict=True
    ):
        rule |= {f"{stop}_type": "num", f"{stop}_value": value, f"{stop}_color": colour}
    writer.sheet.conditional_format(top, 1, top + heat.y.size - 1, heat.x.size, rule)


def _names(positions: Floats, axis: Axis) -> list[Cell]:
    if axis.categories:
        return [axis.categories[round(position)] for position in positions.tolist()]
    return [shown(position, axis.measure) for position in positions.tolist()]
