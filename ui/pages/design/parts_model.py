"""A parts list as a sheet: the thesis's table 2.1, then influence and calibrated parameters."""

import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from workbench.analyses.core.section import Section
from workbench.analyses.units.parts_tables import TABLE_2_1
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.common.measures import PER_MILLION_HOURS, PERCENT, THOUSAND_HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, is_blank
from workbench.common.places import value_at
from workbench.common.rows import Row
from workbench.parts.checks import check_row
from workbench.parts.factors import factors_text
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.library import OF_THE_RATE
from workbench.parts.part import DEFAULT_GAMMA, DESCRIPTIVE, NUMBERS, STANDBY, Part
from workbench.parts.proposals import with_kind
from workbench.parts.rates import operating_rate, row_rate
from workbench.study.schema.units import Unit

from ...files.document import Document
from ...rates.kind_picker import kind_label
from ...sheet.columns import SheetColumn
from ...sheet.records import RecordsModel
from ...widgets import theme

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
    "base_rate": N_("Base rate"),
    "dormant_rate": N_("Dormant"),
    "load": N_("Load\nfactor"),
    "temperature": N_("Temp."),
    "reserve": N_("In reserve"),
    "rise": N_("Rise"),
    "power": N_("Power"),
    "thermal_resistance": N_("Thermal\nresistance"),
    "reference_temperature": N_("Rate\nstated at"),
    "activation_energy": N_("Activation\nenergy"),
}
COLUMN_GROUPS = {
    N_("Rate in effect"): ("in_effect",),
    N_("Handbook kind and inputs"): ("kind", "certainty", "stresses"),
    N_("Reserve of inner modules"): ("reserve", "standby"),
    N_("Designators, class and source"): ("designators", "part_class", "source"),
    N_("Description, value and package"): DESCRIPTIVE,
    N_("Base rate, factors and quality"): ("base_rate", "factors", "quality"),
    N_("Dormant rate"): ("dormant_rate",),
    N_("Load and temperature"): ("load", "temperature"),
    N_("Rise, power and thermal resistance"): ("rise", "power", "thermal_resistance"),
    N_("Reference temperature and activation energy"): OF_THE_RATE,
}
_LETTERS = {
    "designators": 26,
    "description": 36,
    "package": 36,
    "part_class": 18,
    "quality": 11,
    "standby": 19,
    "kind": 32,
    "certainty": 10,
    "value": 12,
}
_CALIBRATED = ("weibull_shape", "weibull_mean", "dn_mean")
_SHARES = ("sudden_share", "gradual_share")


class PartsModel(RecordsModel):
    is_repainted_by_results = True

    def __init__(self, document: Document, place: Place) -> None:
        keys = [
            "name",
            *TABLE_2_1,
            "influence",
            "in_effect",
            "kind",
            *_CALIBRATED,
            "gamma",
            "module",
        ]
        keys += [key for group in COLUMN_GROUPS.values() for key in group if key not in keys]
        super().__init__(document, place, Part(), keys)
        self.unit = Unit("")
        self._results: Sequence[Sequence[Any]] = ()
        self._result_columns: dict[str, int] = {}
        self._largest_share = 0.0
        self._own_notices: dict[int, Sequence[Notice]] = {}
        self._shown: tuple[object, ...] = (None,) * 4

    def refresh(self) -> None:
        self.unit = value_at(self.document.study, self.place[:-1])
        self._own_notices = {}
        super().refresh()

    def in_effect(self, part: Part) -> float | None:
        rate = row_rate(part, self.unit.conditions).mean
        return None if rate is None else rate / self.unit.life_factor

    def own_rate(self, part: Part) -> float | None:
        """Typed, from its base rate, or predicted."""
        if (rate := operating_rate(part)) is not None or not part.kind:
            return rate
        found = row_rate(part, self.unit.conditions).prediction
        return (
            None
            if found is None
            else found.rate * math.prod(value for _name, value in part.factors)
        )

    def column(self, key: str) -> SheetColumn:
        if key == "influence":
            hint = _(
                "The row's share of the module's cumulative hazard at the module's "
                "gamma-percent life, under the design model."
            )
            title = _("Influence") + "\n%"
            return SheetColumn(
                key, title, hint, lambda _part: "", lambda _part: None, is_editable=False
            )
        if key == "in_effect":
            return SheetColumn(
                key,
                f"{_('In effect')}\n{PER_MILLION_HOURS.label}",
                _("The rate of one piece under the module's conditions and life factor."),
                lambda _part: "",
                self.in_effect,
                is_editable=False,
                is_italic=True,
                letters=8,
            )
        usual = super().column(key)
        if key == "quality":
            usual = replace(usual, choices=_quality_levels)
        if key == "kind":
            usual = replace(usual, choices=lambda: [kind.label for kind in KINDS.values()])
        if key not in _SHORT_TITLES:
            return replace(usual, letters=_LETTERS.get(key, 23))
        measure = NUMBERS[key].measure
        unit = _("10³ h") if measure is THOUSAND_HOURS else measure.label
        return replace(
            usual,
            title=f"{_(_SHORT_TITLES[key])}\n{unit}".strip(),
            letters=7 if key == "rate" else usual.letters,
        )

    def text_of(self, key: str, row: Row) -> str:
        if key == "kind" and isinstance(row, Part) and row.kind:
            return kind_label(row.kind)
        if key == "factors" and isinstance(row, Part) and row.factors:
            return factors_text(row.factors)
        return dict(row.unread).get(key, "") if key == "factors" else super().text_of(key, row)

    def written(self, row: Part, texts: Mapping[str, str], mark: str | None) -> Part:
        others = {
            key: text for key, text in texts.items() if key not in (*_SHARES, "factors", "kind")
        }
        if "kind" in texts:
            row = _with_typed_kind(row, " ".join(texts["kind"].split()))
        row = super().written(row, others, mark)
        if "factors" in texts:
            row = row.with_text("factors", texts["factors"].strip(), mark)
        if "module" in texts and row.module is not None and not row.name:
            row = row.with_value("name", self.text_of("module", row))
        return _with_shares(row, {key: texts[key].strip() for key in _SHARES if key in texts}, mark)

    def show_section(self, section: Section | None, is_stale: bool) -> None:
        shown = (section, is_stale, self.document.study, theme.is_dark())
        if all(map(operator.is_, shown, self._shown)):
            return
        self._shown = shown
        self.is_stale, self._results = is_stale, ()
        notices: Sequence[Notice] = ()
        table = section.table("calibration") if section else None
        # Results for another number of rows would stand against the wrong parts.
        if section is not None and table is not None and len(table.rows) == len(self.rows):
            self._results = table.rows
            columns = {column.key: at for at, column in enumerate(table.columns)}
            if (at := columns.get(f"influence_{self.document.study.settings.model}")) is not None:
                columns["influence"] = at
                shares = map(operator.itemgetter(at), self._results)
                self._largest_share = max(filter(None, shares), default=0.0)
            self._result_columns = columns
            notices = section.notices
        self.show_notices(notices)

    def notice_at(self, row: int, key: str) -> Notice | None:
        """The section merges the notices of many rows, so each cell finds its own."""
        if row not in self._own_notices:
            part = self.rows[row]
            found = (*check_row(part), *row_rate(part, self.unit.conditions).notices)
            self._own_notices[row] = () if part.is_blank else found
        for notice in self._own_notices[row]:
            if notice.place == (key,) and notice.severity is not Severity.NOTE:
                return notice
        return super().notice_at(row, key)

    def _rate_text(self, part: Part, key: str) -> str:
        if part.module is not None or part.is_blank:
            return ""
        rate = self.own_rate(part) if key == "rate" else self.in_effect(part)
        if rate is None:
            return "" if part.quantity == 0 else _("missing")
        return format_number(rate, PER_MILLION_HOURS)

    def _result(self, row: int, key: str) -> float | None:
        at = self._result_columns.get(key)
        return None if at is None or row >= len(self._results) else self._results[row][at]

    def computed(self, row: int, key: str) -> str:
        if key in ("rate", "in_effect"):
            return self._rate_text(self.rows[row], key)
        if key == "standby" and self.rows[row].has_reserve:
            return _(STANDBY["hot"])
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
        if key == "rate":
            return self.own_rate(self.rows[row])
        return self._result(row, key) if typed is None and key != "name" else typed


def _quality_levels() -> list[str]:
    return sorted({level for kind in KINDS.values() for level in kind.quality_levels})


def _with_typed_kind(part: Part, text: str) -> Part:
    """By its label or its key."""
    wanted = text.casefold()
    for key, kind in KINDS.items():
        if wanted in (key.casefold(), " ".join(kind.label.split()).casefold()):
            return with_kind(part, key)
    part = part.with_value("certainty", None)
    return part.with_unread("kind", text) if text else part.with_value("kind", "")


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
