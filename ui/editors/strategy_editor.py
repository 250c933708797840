"""An array's maintenance strategy."""

from .result_pages import FindingsPage


class StrategyEditor(FindingsPage):
    pass
