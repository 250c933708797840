"""A fleet's failures by period."""

from .rows_editor import RowsEditor


class FleetEditor(RowsEditor):
    pass
