"""Charts and block diagrams as pictures for print, with no display.

matplotlib is slow to import, so import this module only when a picture is wanted. Any thread may
call it.
"""

import threading
from collections.abc import Callable
from io import BytesIO
from typing import Any, Literal

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from workbench.analyses.core.chart import Chart, Diagram
from workbench.exporting.pictures.chart import chart_figure
from workbench.exporting.pictures.diagram import diagram_figure
from workbench.exporting.pictures.text import FONT, FONT_SIZE

Kind = Literal["png", "svg"]
DOTS_AN_INCH = 300

_QUICK_PNG = 2  # the level of compression
_MOST_DOTS_A_SIDE = 8000
_SETTINGS: Any = {
    # A matplotlibrc of the user's own must not change a report.
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
    "font.family": FONT,
    "font.size": FONT_SIZE,
    "text.parse_math": False,
    "axes.linewidth": 0.6,
    "svg.hashsalt": "apaa",  # the same chart gives the same bytes
}
# matplotlib keeps its settings and fonts in globals.
_ONE_AT_A_TIME = threading.Lock()


def chart_image(
    chart: Chart,
    kind: Kind,
    with_title: bool = True,
    monochrome: bool = False,
    dots_an_inch: int = DOTS_AN_INCH,
) -> bytes:
    """The chart, 16 cm wide."""
    return _image(
        lambda: chart_figure(chart, with_title, monochrome), kind, dots_an_inch, monochrome
    )


def diagram_image(
    diagram: Diagram, kind: Kind, monochrome: bool = False, dots_an_inch: int = DOTS_AN_INCH
) -> bytes:
    """The diagram without its title: at most 16 cm wide, unless that would make it unreadable."""
    return _image(lambda: diagram_figure(diagram, monochrome), kind, dots_an_inch, monochrome)


def _image(draw: Callable[[], Figure], kind: Kind, dots_an_inch: int, is_grey: bool) -> bytes:
    content = BytesIO()
    with _ONE_AT_A_TIME, matplotlib.rc_context(_SETTINGS):
        figure = draw()
        dpi = min(dots_an_inch, _MOST_DOTS_A_SIDE / max(figure.get_size_inches()))
        # Left to itself, savefig would draw the whole figure once more just to lay it out.
        figure.set_dpi(dpi)
        canvas: Any = FigureCanvasAgg(figure)
        if (engine := figure.get_layout_engine()) is not None:
            engine.execute(figure)
            figure.set_layout_engine(None)
        if kind == "svg":
            figure.savefig(content, format=kind, dpi=dpi, metadata={"Date": None})
        else:
            dots, size = canvas.print_to_buffer()
            picture = Image.frombuffer("RGBA", size, dots)
            # A grey picture has a quarter of the bytes to compress, here and in a PDF.
            picture = picture.convert("L") if is_grey else picture
            picture.save(content, kind, dpi=(dpi, dpi), compress_level=_QUICK_PNG)
    return content.getvalue()
