"""Sweeps and the tornado chart."""

from .result_pages import FindingsPage


class SweepEditor(FindingsPage):
    pass


class SensitivityEditor(FindingsPage):
    pass
