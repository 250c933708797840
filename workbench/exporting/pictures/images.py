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

from workbench.analyses.core.chart import Chart, Diagram
from workbench.exporting.pictures.chart import chart_figure
from workbench.exporting.pictures.diagram import diagram_figure
from workbench.exporting.pictures.text import FONT, FONT_SIZE

Kind = Literal["png", "svg"]
DOTS_AN_INCH = 300

_QUICK_PNG = {"compress_level": 2}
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
    return _image(lambda: chart_figure(chart, with_title, monochrome), kind, dots_an_inch)


def diagram_image(
    diagram: Diagram, kind: Kind, monochrome: bool = False, dots_an_inch: int = DOTS_AN_INCH
) -> bytes:
    """The diagram without its title: at most 16 cm wide, unless that would make it unreadable."""
    return _image(lambda: diagram_figure(diagram, monochrome), kind, dots_an_inch)


def _image(draw: Callable[[], Figure], kind: Kind, dots_an_inch: int) -> bytes:
    content = BytesIO()
    with _ONE_AT_A_TIME, matplotlib.rc_context(_SETTINGS):
        figure = draw()
        dpi = min(dots_an_inch, _MOST_DOTS_A_SIDE / max(figure.get_size_inches()))
        # Left to itself, savefig would draw the whole figure once more just to lay it out.
        if (engine := figure.get_layout_engine()) is not None:
            figure.set_dpi(dpi)
            FigureCanvasAgg(figure)
            engine.execute(figure)
            figure.set_layout_engine(None)
        options: Any = {"metadata": {"Date": None}} if kind == "svg" else {"pil_kwargs": _QUICK_PNG}
        figure.savefig(content, format=kind, dpi=dpi, **options)
    return content.getvalue()
