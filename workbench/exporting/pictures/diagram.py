"""Draws a laid-out block diagram as a matplotlib figure."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from workbench.analyses.core.chart import Box, Diagram
from workbench.exporting.pictures.text import PAGE_WIDTH, POINTS_AN_INCH, drawable, width_of

_MARGIN, _INSET = 0.5, 0.4  # in lines
_LOWEST_LINE, _HIGHEST_LINE = 6.5, 12.0  # points
_LETTER = 0.8  # the font's size as a share of the line
# The fill and the outline. A critical block also has a heavy outline, which survives a photocopy.
_COLOURS = {
    "block": ("#EEF3F9", "#27415F"),
    "critical": ("#FDEBDD", "#B34700"),
    "frame": ("none", "#606060"),
}
_GREYS = {"block": ("white", "black"), "critical": ("0.9", "black"), "frame": ("none", "0.3")}


def diagram_figure(diagram: Diagram, monochrome: bool) -> Figure:
    width, height = diagram.width + 2 * _MARGIN, diagram.height + 2 * _MARGIN
    line = min(_HIGHEST_LINE, max(_LOWEST_LINE, PAGE_WIDTH * POINTS_AN_INCH / width))
    figure = Figure((width * line / POINTS_AN_INCH, height * line / POINTS_AN_INCH))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    axes.set(xlim=(-_MARGIN, width - _MARGIN), ylim=(height - _MARGIN, -_MARGIN))
    for wire in diagram.wires:
        axes.plot([x for x, _y in wire], [y for _x, y in wire], color="black", lw=0.8, zorder=2)
    for box in diagram.boxes:
        _outline(axes, box, monochrome)
        _caption(axes, box, line)
    return figure


def _outline(axes: Axes, box: Box, monochrome: bool) -> None:
    fill, edge = (_GREYS if monochrome else _COLOURS)[box.kind]
    shape = Rectangle((box.x, box.y), box.width, box.height, fc=fill, ec=edge, lw=0.8, zorder=3)
    if box.kind == "frame":
        shape.set(linestyle=(0, (5, 3)), linewidth=0.6, zorder=1)
    elif box.kind == "critical":
        shape.set_linewidth(1.8)
    axes.add_patch(shape)


def _caption(axes: Axes, box: Box, line: float) -> None:
    texts = [drawable(text) for text in box.lines]
    size = _LETTER * line
    # The layout only estimates how wide a text is, and wide letters must not cross the outline.
    needed, room = width_of("\n".join(texts), size), (box.width - 2 * _INSET) * line
    if needed > room > 0:
        size *= room / needed
    if box.kind == "frame":
        x, top, align = box.x + _INSET, box.y + 0.2, "left"
    else:
        x, top, align = box.x + box.width / 2, box.y + (box.height - len(texts)) / 2, "center"
    for number, text in enumerate(texts):
        axes.text(x, top + number + 0.78, text, fontsize=size, ha=align, va="baseline", zorder=4)
