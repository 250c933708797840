"""A parts list as tables: its inputs, its calibrated parameters and each row's influence."""

from collections.abc import Mapping, Sequence

import numpy as np

from workbench.analyses.chart import Axis, Chart, Curve
from workbench.analyses.section import Cell, Column, Table
from workbench.fields import captions
from workbench.i18n import _
from workbench.laws import Floats
from workbench.measures import PER_MILLION_HOURS, PERCENT, THOUSAND_HOURS
from workbench.parts.calibration import RowFit
from workbench.parts.part import NUMBERS, Model, Part
from workbench.study.document import Study

TABLE_2_1 = ("quantity", "rate", "sudden_share", "gradual_share", "min_time", "gamma_life", "cv")
_RARE_INPUTS = ("gamma", "weibull_shape", "weibull_mean", "dn_mean")
_PARETO_BARS = 12


def inputs_table(study: Study, parts: Sequence[Part]) -> Table:
    """Rarely used columns appear only when some row fills them."""
    keys = [*TABLE_2_1]
    keys += [key for key in _RARE_INPUTS if any(getattr(part, key) is not None for part in parts)]
    columns = [Column("name", _("Part"))]
    columns += [Column(key, _(NUMBERS[key].label), NUMBERS[key].measure) for key in keys]
    has_modules = any(part.module for part in parts)
    if has_modules:
        columns.append(Column("module", _(captions(Part)["module"].label)))
    names = {unit.id: unit.name for unit in study.units}
    rows = []
    for part in parts:
        unread = dict(part.unread)
        row: list[Cell] = [part.name, *(unread.get(key, getattr(part, key)) for key in keys)]
        rows.append([*row, names.get(part.module or "")] if has_modules else row)
    return Table("parts", _("Parts list"), columns, rows)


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
            f"influence_{model}", _("Influence under {model}").format(model=model.label), PERCENT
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
