"""A parts list as a sheet: the thesis's table 2.1, then influence and calibrated parameters."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from workbench.analyses.parts_tables import TABLE_2_1
from workbench.analyses.section import Section
from workbench.errors import Place
from workbench.fields import captions
from workbench.i18n import N_, _
from workbench.measures import PERCENT, THOUSAND_HOURS
from workbench.notices import Severity
from workbench.numerals import format_exact, format_number, is_blank
from workbench.parts.part import DEFAULT_GAMMA, NUMBERS, Part

from ..document import Document
from ..sheet.columns import SheetColumn
from ..sheet.model import SheetModel

_SHORT_TITLES = {
    "quantity": N_("Qty"),
    "rate": N_("Rate λ"),
    "sudden_share": N_("Sudden"),
    "gradual_share": N_("Gradual"),
    "min_time": N_("Min. time"),
    "gamma_life": N_("γ-life"),
    "cv": "ν",
    "weibull_shape": N_("Weibull\nshape β"),
    "weibull_mean": N_("Weibull mean"),
    "dn_mean": N_("DN mean"),
    "gamma": N_("γ of life"),
}
_CALIBRATED = ("weibull_shape", "weibull_mean", "dn_mean")
_SHARES = ("sudden_share", "gradual_share")


def _number_column(key: str) -> SheetColumn:
    number = NUMBERS[key]
    unit = _("10³ h") if number.measure is THOUSAND_HOURS else number.measure.label

    def text(part: Part) -> str:
        return dict(part.unread).get(key) or format_exact(getattr(part, key), number.measure)

    return SheetColumn(
        key,
        f"{_(_SHORT_TITLES[key])}\n{unit}".strip(),
        f"{number.heading}\n{_(number.hint)}".strip(),
        text,
        lambda part: getattr(part, key),
    )


class PartsModel(SheetModel):
    def __init__(self, document: Document, place: Place) -> None:
        inner = captions(Part)["module"]
        columns = [
            SheetColumn(
                "name",
                _("Part"),
                "",
                lambda part: part.name,
                lambda part: part.name.casefold() or None,
                is_number=False,
            ),
            *map(_number_column, TABLE_2_1),
            SheetColumn(
                "influence",
                _("Influence\n%"),
                _(
                    "The row's share of the module's cumulative hazard at the module's "
                    "gamma-percent life, under the design model."
                ),
                lambda part: "",
                lambda part: None,
                is_editable=False,
            ),
            *map(_number_column, (*_CALIBRATED, "gamma")),
            SheetColumn(
                "module",
                _(inner.label),
                _(inner.hint),
                self._module_text,
                lambda part: self._module_text(part).casefold() or None,
                is_number=False,
                choices=lambda: [unit.name for unit in document.study.units if unit.id != place[1]],
            ),
        ]
        super().__init__(document, place, columns, Part())
        self._results: dict[str, Sequence[Any]] = {}
        self._largest_share = 0.0

    def _module_text(self, part: Part) -> str:
        if part.module is None:
            return dict(part.unread).get("module", "")
        unit = self.document.study.unit(part.module)
        return _("(deleted)") if unit is None else unit.name

    def written(self, row: Part, texts: Mapping[str, str], mark: str | None) -> Part:
        for key, text in texts.items():
            if key == "name":
                row = row.with_value(key, " ".join(text.split()))
            elif key == "module":
                row = self._with_module(row, text.strip())
            elif key not in _SHARES:
                row = row.with_text(key, text.strip(), mark)
        return _with_shares(row, {key: texts[key].strip() for key in _SHARES if key in texts}, mark)

    def _with_module(self, part: Part, name: str) -> Part:
        if name == self._module_text(part) and part.module is not None:
            return part
        named = [unit for unit in self.document.study.units if unit.name == name]
        if name and len(named) != 1:
            return part.with_unread("module", name)
        part = part.with_value("module", named[0].id if name else None)
        return part.with_value("name", part.name or name)

    def show_section(self, section: Section | None, is_stale: bool) -> None:
        self.is_stale, self._results, self.notices = is_stale, {}, {}
        table = section.table("calibration") if section else None
        # Results for another number of rows would stand against the wrong parts.
        if section is not None and table is not None and len(table.rows) == len(self.rows):
            self._results = {column.key: table.column(column.key) for column in table.columns}
            model = self.document.study.settings.model
            self._results["influence"] = self._results.get(f"influence_{model}", ())
            self._largest_share = max(filter(None, self._results["influence"]), default=0.0)
            depth = len(self.place)
            for notice in reversed(section.notices):
                row_and_field = notice.place[depth:] if notice.place[:depth] == self.place else ()
                if len(row_and_field) == 2 and notice.severity is not Severity.NOTE:
                    self.notices[int(row_and_field[0]), str(row_and_field[1])] = notice
        self.repaint()

    def _result(self, row: int, key: str) -> float | None:
        column = self._results.get(key, ())
        return column[row] if row < len(column) else None

    def computed(self, row: int, key: str) -> str:
        if key == "gamma" and self.rows[row].gamma_life is not None:
            return format_number(DEFAULT_GAMMA, PERCENT)
        value = self._result(row, key) if key in (*_CALIBRATED, "cv", "influence") else None
        if value is None:
            return ""
        if key == "influence":
            return format_number(value, PERCENT, digits=3)
        return format_number(value, NUMBERS[key].measure)

    def bar(self, row: int, key: str) -> float | None:
        share = self._result(row, key) if key == "influence" else None
        return share / self._largest_share if share else None

    def sort_key(self, row: int, column: int) -> Any:
        typed = super().sort_key(row, column)
        key = self.columns[column].key
        return self._result(row, key) if typed is None and key != "name" else typed


def _with_shares(part: Part, texts: Mapping[str, str], mark: str | None) -> Part:
    """Either share sets the other. When both are given they must agree."""
    given = {key: text for key, text in texts.items() if not is_blank(text)}
    if not given:
        return part.with_value("sudden_share", None) if texts else part
    first, *others = (part.with_text(key, text, mark) for key, text in given.items())
    if others and first.sudden_share is not None:
        other = others[0]
        is_read = "gradual_share" not in dict(other.unread) and other.sudden_share is not None
        if not is_read or not math.isclose(
            first.sudden_share, other.sudden_share or 0, abs_tol=1e-9
        ):
            return first.with_unread("gradual_share", given["gradual_share"])
    return first
