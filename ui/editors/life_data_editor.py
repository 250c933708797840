"""Life data and the laws fitted to it."""

from .rows_editor import RowsEditor


class LifeDataEditor(RowsEditor):
    pass
