"""A failure log as a sheet."""

from collections.abc import Mapping
from typing import Any

from workbench.common.i18n import _

from ...sheet.records import RecordsModel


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

    def written(self, row: Any, texts: Mapping[str, str], mark: str | None) -> Any:
        """Those words come back with a block that has been to Excel."""
        words = {"module": (_("the channel's module"), _("all types")), "count": (_("all failed"),)}
        names = self.options("module").values()
        texts = {
            key: "" if text in words.get(key, ()) and text not in names else text
            for key, text in texts.items()
        }
        return super().written(row, texts, mark)
