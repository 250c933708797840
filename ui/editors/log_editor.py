"""A failure log."""

from .rows_editor import RowsEditor


class LogEditor(RowsEditor):
    pass
