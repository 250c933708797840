"""The simulation of an array's strategies."""

from .result_pages import FindingsPage


class ComparisonEditor(FindingsPage):
    pass
