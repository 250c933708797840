"""A parts list as tables: its inputs, its calibrated parameters and each row's influence."""

from collections.abc import Mapping, Sequence
from functools import cache
from operator import attrgetter, countOf

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import Cell, Column, Table
from workbench.analyses.units.working import METHODS
from workbench.common.cancellation import checkpoint
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS, PERCENT, THOUSAND_HOURS
from workbench.common.numerals import format_number
from workbench.laws import Floats
from workbench.parts.calibration import RowFit
from workbench.parts.classes import PART_CLASSES
from workbench.parts.factors import factors_text
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.part import (
    CERTAINTIES,
    DESCRIPTIVE,
    NUMBERS,
    OF_INNER_MODULES,
    STANDBY,
    Model,
    Part,
)
from workbench.parts.rates import operating_rate
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

TABLE_2_1 = ("quantity", "rate", "sudden_share", "gradual_share", "min_time", "gamma_life", "cv")
_RARE_INPUTS = (
    *("gamma", "weibull_shape", "weibull_mean", "dn_mean", *OF_INNER_MODULES),
    *("designators", "part_class", "source", "base_rate", "factors", "quality"),
    *("dormant_rate", "load", "temperature", "kind", "certainty", "stresses", "rise", "power"),
    *("thermal_resistance", "reference_temperature", "activation_energy", *DESCRIPTIVE),
)
_PARETO_BARS = 12


def filled_inputs(parts: Sequence[Part]) -> list[str]:
    """The rarely used fields that some row fills."""
    unread = {key for part in parts for key, _text in part.unread}
    blank = Part()
    filled = []
    for key in _RARE_INPUTS:
        checkpoint()
        if key in unread or countOf(map(attrgetter(key), parts), getattr(blank, key)) < len(parts):
            filled.append(key)
    return filled


def inputs_table(study: Study, parts: Sequence[Part]) -> Table:
    """Every filled input under its caption, so that the table can be imported again."""
    keys = ["name", *TABLE_2_1, *filled_inputs(parts)]
    if "reserve" in keys and "standby" not in keys:
        keys.insert(keys.index("reserve") + 1, "standby")
    columns = [_input_column(key) for key in keys]
    inner = map(study.unit, {part.module for part in parts})
    names = {unit.id: unit.name for unit in inner if unit}
    classes = {key: _(label) for key, label in PART_CLASSES.items()}
    rows: list[list[Cell]] = [list(values) for values in map(attrgetter(*keys), parts)]
    for key, words in (
        ("module", names.get),
        ("part_class", classes.get),
        ("factors", factors_text),
        ("kind", cache(lambda kind: KINDS[kind].label if kind in KINDS else kind)),
        ("certainty", lambda how: how and _(CERTAINTIES[how])),
        ("standby", lambda kind: kind and _(STANDBY[kind])),
    ):
        if key in keys:
            at = keys.index(key)
            for part, row in zip(parts, rows, strict=True):
                row[at] = words(getattr(part, key))
    for part, row in zip(parts, rows, strict=True):
        if part.has_reserve and part.standby is None:
            row[keys.index("standby")] = _(STANDBY["hot"])
        for key, text in part.unread:
            if key in keys:
                row[keys.index(key)] = text
    return Table("parts", _("Parts list"), columns, rows)


def _input_column(key: str) -> Column:
    if key in NUMBERS:
        return Column(key, _(NUMBERS[key].label), NUMBERS[key].measure)
    return Column(key, _(captions(Part)[key].label))


def rates_table(unit: Unit, fits: Sequence[RowFit]) -> Table:
    """How each row comes by its rate in effect."""
    start_label = _("Base or typed rate")
    if any(fit.in_use.prediction for fit in fits):
        start_label = _("Predicted, base or typed rate")
    columns = [
        Column("name", _("Part")),
        Column("start", start_label, PER_MILLION_HOURS),
        Column("factors", _("Factors applied")),
        Column("off", _("Dormant rate in effect"), PER_MILLION_HOURS),
        Column("in_effect", _("Rate in effect"), PER_MILLION_HOURS),
        _input_column("source"),
    ]
    off_time, missing = 1 - unit.conditions.duty, _("missing")

    @cache
    def worded(factor: tuple[str, float]) -> str:
        return f"{factor[0]} = {format_number(factor[1])}".removeprefix(" = ")

    @cache
    def predicted_by(section: str, method: str) -> str:
        return f"MIL-HDBK-217F, {section}, {_(METHODS[method])}" if section else _("not counted")

    life = [("1/L", 1 / unit.life_factor)] if unit.life_factor != 1 else []
    rows: list[list[Cell]] = []
    for part, fit in zip(unit.parts, fits, strict=True):
        rate, is_typed = fit.in_use, part.rate is not None
        if rate.mean is None:
            is_needed = part.module is None and part.quantity != 0 and not part.is_blank
            effect = missing if is_needed else None
            rows.append([part.name, operating_rate(part), "", None, effect, part.source])
            continue
        factors = (*(() if is_typed else part.factors), *rate.handbook_factors, *life)
        start, source = part.rate if is_typed else part.base_rate, part.source
        if found := rate.prediction:
            start, source = found.rate, predicted_by(found.section, found.method)
        rows.append(
            [
                part.name,
                start,
                "; ".join(map(worded, factors)),
                rate.idle / off_time / unit.life_factor if off_time else None,
                rate.mean / unit.life_factor,
                source,
            ]
        )
    if not off_time:
        del columns[3]
        for line in rows:
            del line[3]
    return Table("rates", _("Rates in effect"), columns, rows)


def calibration_table(
    parts: Sequence[Part], fits: Sequence[RowFit], influence: Mapping[Model, Floats]
) -> Table:
    columns = [
        Column("name", _("Part")),
        Column("sudden_rate", _("Calibrated sudden rate"), PER_MILLION_HOURS),
        Column("weibull_shape", _("Calibrated Weibull shape")),
        Column("weibull_mean", _("Calibrated Weibull mean"), THOUSAND_HOURS),
        Column("dn_mean", _("Calibrated DN mean"), THOUSAND_HOURS),
        Column("cv", _("Calibrated with ν")),
    ]
    columns += [
        Column(
            f"influence_{model}",
            _("Influence under {model}").format(model=model.label),
            PERCENT,
            model=model,
        )
        for model in influence
    ]
    shares = [each.tolist() for each in influence.values()]
    rows: list[list[Cell]] = [
        [
            part.name,
            fit.sudden_rate if fit.weibull or fit.dn else None,
            fit.weibull.shape if fit.weibull else None,
            fit.weibull.mean if fit.weibull else None,
            fit.dn.mean if fit.dn else None,
            fit.dn.cv if fit.dn else None,
            *(None if part.is_blank else each[row] for each in shares),
        ]
        for row, (part, fit) in enumerate(zip(parts, fits, strict=True))
    ]
    return Table("calibration", _("Calibrated parameters and influence"), columns, rows)


def pareto_chart(parts: Sequence[Part], shares: Floats, model: Model) -> Chart:
    """The rows by falling influence. Bars carry row numbers, since names are too long to fit."""
    order = [row for row in np.argsort(-shares, kind="stable").tolist() if shares[row] > 0]
    shown, rest = order[:_PARETO_BARS], order[_PARETO_BARS:]
    heights = [*shares[shown], *([shares[rest].sum()] if rest else [])]
    ticks = [*(str(row + 1) for row in shown), *([_("rest")] if rest else [])]
    names = [parts[row].name for row in shown]
    positions = np.arange(len(heights), dtype=float)
    return Chart(
        "pareto",
        _("Parts by influence under {model}").format(model=model.label),
        _("Pareto"),
        Axis(_("Row of the parts list"), categories=ticks, details=names),
        Axis(_("Influence"), PERCENT),
        [
            Curve(_("Influence"), positions, np.array(heights), kind="bars"),
            Curve(_("Running total"), positions, np.cumsum(heights), look=1),
        ],
    )
