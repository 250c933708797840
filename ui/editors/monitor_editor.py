"""Times between failures, watched for deterioration."""

from .rows_editor import RowsEditor


class MonitorEditor(RowsEditor):
    pass
