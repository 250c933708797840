"""A failure log as a sheet."""

from workbench.i18n import _

from ..sheet.records import RecordsModel


class LogModel(RecordsModel):
    def computed(self, row: int, key: str) -> str:
        """What an empty cell stands for."""
        entry = self.rows[row]
        if entry.is_blank:
            return ""
        is_failure = entry.event == "failure"
        if key == "module":
            return _("the channel's module") if is_failure else _("all types")
        if key == "count":
            return "1" if is_failure else _("all failed")
        return ""
