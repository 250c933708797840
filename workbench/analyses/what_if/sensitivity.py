"""The sensitivity of a result to each input, drawn as a tornado chart."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Statement,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.analyses.what_if import results
from workbench.analyses.what_if.unmoved import unmoved_statements
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import CELSIUS, PERCENT
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.study.building.unit_laws import parts_module
from workbench.study.editing.conditions_in_force import AMBIENT, ENVIRONMENT, QUALITY
from workbench.study.editing.varied_inputs import Input, joint_inputs, varied_inputs
from workbench.study.schema.arrays import SlotReserve
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Sensitivity
from workbench.study.schema.units import Unit

_SHOWN = 12
_LISTED = 30
_NAME_LETTERS, _PRINTED_LETTERS = 20, 42
_NOISE = 1e-12
# All else in an array or a station has no bearing on its life.
_LIFE_RESTS_ON = ("levels", "criteria", "members", "requirements")
_SERVICE_RESTS_ON = (*_LIFE_RESTS_ON, "plan", "spares", "strategy")
# A choice is lowered and raised along these: the environments of one carrier, and the qualities.
_LADDERS = (
    ("GB", "GF", "GM"),
    ("NS", "NU"),
    ("AIC", "AUC"),
    ("AIF", "AUF"),
    ("MF", "ML", "CL"),
    ("commercial", "military"),
)
_DEGREES = Sensitivity().degrees


@dataclass(frozen=True)
class _Swing:
    """The input lowered and raised, and the result of each; NaN where it is refused."""

    name: str
    input: Input
    tried: tuple[Any, Any]
    found: tuple[float, ...]
    width: float


def sensitivity_section(
    study: Study, key: ResultKey, step: float, degrees: float = _DEGREES
) -> Section:
    is_open, key = not key.value, results.settled(study, key)
    now = results.result_of(study, key)
    name, base = results.result_name(study, key, now), now.number
    if base is None or not math.isfinite(base):
        raise InputError(_("{result} has no finite value to compare with.").format(result=name))
    if now.is_lower_bound:
        text = _(
            "{result} is known only as a lower bound, {value}, so its swings would mean nothing. "
            "Choose another result."
        )
        return Section(statements=[finding(text.format(result=name, value=now.text))])
    inputs, passed_over = _candidates(study, key)
    seen, bounded = [now], []

    def number_at(given: Input, x: Any) -> float:
        if value := results.result_with(study, key, (given.place, x)):
            seen.append(value)
            if value.is_lower_bound:
                bounded.append(given.name(study))
        return results.number_of(value)

    swings, refused = [], []
    for done, each in enumerate(inputs):
        checkpoint(done / len(inputs))
        tried = _moves(each, step, degrees)
        found = tuple(_result_at(number_at, each, x, now.is_probability) for x in tried)
        reached = [base, *(y for y in found if not math.isnan(y))]
        if len(reached) == 1:
            refused.append(each.name(study))
        if (width := max(reached) - min(reached)) > _NOISE * abs(base):
            swings.append(_Swing(each.name(study), each, tried, found, width))
    # Rounding noise must not order equal swings, such as a part's quantity and its rate.
    swings.sort(key=lambda swing: -float(f"{swing.width:.8g}"))
    text = _("{result} is {value}. No input moves it.")
    if swings:
        text = _("{result} is {value}. It is moved most by {input}.")
    first = swings[0].name if swings else ""
    percent = format_quantity(step, PERCENT)
    statements = [
        finding(text.format(result=name, value=format_quantity(base, now.measure), input=first)),
        explanation(
            _(
                "Each input is moved alone by ±{step} of its value, so one that is zero stays. "
                "A dash marks a move that is invalid or gives no result."
            ).format(step=percent)
        ),
        *_condition_statements(study, key, inputs, degrees),
        *results.method_statements(key, *seen),
    ]
    if is_open:
        text = _(
            "No result is chosen, so this is the first index in service that is missed, or else "
            "the first that is required, or else the MTBF."
        )
        statements.append(explanation(text))
    if bounded:
        text = _(
            "A move of these inputs gives only a lower bound, which is left out, so their swings "
            "may be wider: {inputs}."
        )
        statements.append(finding(text.format(inputs="; ".join(dict.fromkeys(bounded)))))
    if any(swing.input.is_whole for swing in swings[:_LISTED]):
        statements.append(
            explanation(
                _(
                    "Whole numbers move by the same percent, so that all inputs are ranked alike. "
                    "A fraction of a part is computed as such. For other counts, the result is "
                    "interpolated between the whole values on either side, and marked ≈."
                )
            )
        )
    if passed_over:
        text = _("Rows of parts lists passed over for their small influence: {count}.")
        statements.append(explanation(text.format(count=passed_over)))
    if refused:
        text = _("These inputs give no result when moved either way: {inputs}.")
        statements.append(explanation(text.format(inputs="; ".join(refused))))
    if not swings:
        return Section(statements=statements)
    title = _("What moves {result}").format(result=name)
    return Section(
        statements=statements,
        charts=[_chart(title, now, base, swings[:_SHOWN])],
        tables=[_table(title, now, swings[:_LISTED])],
    )


def _moves(given: Input, step: float, degrees: float) -> tuple[Any, Any]:
    """The input lowered and raised. None where a choice has no neighbour."""
    if given.options:
        ladder = next((each for each in _LADDERS if given.value in each), (given.value,))
        at, padded = ladder.index(given.value), (None, *ladder, None)
        return padded[at], padded[at + 2]
    shift = degrees if given.is_temperature else abs(given.value) * step
    return given.value - shift, given.value + shift


def _condition_statements(
    study: Study, key: ResultKey, inputs: Sequence[Input], degrees: float
) -> list[Statement]:
    conditions, texts = {each.condition for each in inputs}, []
    if any(each.is_temperature and each.place[-1] != "temperature_limit" for each in inputs):
        text = _("A temperature is moved by ±{degrees} instead.")
        texts.append(text.format(degrees=format_quantity(degrees, CELSIUS)))
    if ENVIRONMENT in conditions:
        ladders = "; ".join(" – ".join(each) for each in _LADDERS[:-1])
        text = _(
            "An environment is moved to its milder (−Δ) and harsher (+Δ) neighbours: {ladders}."
        )
        texts.append(text.format(ladders=ladders))
    if QUALITY in conditions:
        texts.append(_("The quality of the parts is moved to its other level; military is +Δ."))
    units = study.excerpt(results.item_id(key)).units
    unmoved = unmoved_statements(study, units, AMBIENT) if AMBIENT in conditions else []
    return [explanation(" ".join(texts)), *unmoved] if texts else []


def _is_interpolated(given: Input, x: Any) -> bool:
    return given.is_whole and not results.is_multiplier(given.place) and not _is_whole(x)


def _is_whole(x: float) -> bool:
    return math.isclose(x, round(x), rel_tol=_NOISE)


def _result_at(
    number_at: Callable[[Input, Any], float], given: Input, x: Any, is_probability: bool
) -> float:
    if x is None:
        return math.nan
    if not _is_interpolated(given, x):
        x = round(x) if given.is_whole and _is_whole(x) else x
        return number_at(given, x)
    below, above = math.floor(x), math.ceil(x)
    low, high = (number_at(given, at) for at in (below, above))
    # With m that may fail or wait in reserve, it is failure m + 1 that counts.
    is_from_zero = isinstance(given.field, Number) and given.field.least == 0
    start = below + 1 if is_from_zero or not below else below
    share = math.log1p((x - below) / start) / math.log1p(1 / start)
    return _between(low, high, share, is_probability)


def _between(first: float, second: float, share: float, is_probability: bool) -> float:
    """On a logarithmic scale where there is one, since results go much as powers of the counts."""
    if first == second:
        return first
    if is_probability and 0 < first < 1 and 0 < second < 1:
        return math.exp(-_between(-math.log(first), -math.log(second), share, False))
    if first > 0 and second > 0:
        return float(first * (second / first) ** share)
    return first + share * (second - first)


def _candidates(study: Study, key: ResultKey) -> tuple[list[Input], int]:
    """The inputs worth trying, and how many rows were passed over."""
    found = list(varied_inputs(study, ("settings",)))
    # Of a station that is here only for its plan, nothing else is tried.
    bearing = study.excerpt(results.item_id(key))
    places = {system.place for system in bearing.systems}
    is_life = results.is_life(key)
    records = _LIFE_RESTS_ON if is_life else _SERVICE_RESTS_ON * results.is_in_service(key)
    for each in varied_inputs(study, ("arrays",), ("stations",)):
        is_own = each.place[:2] in places or each.place[2] == "plan"
        # A slot that holds one piece has no count to speak of.
        is_plain = value_at(study, each.place[:-1]) == SlotReserve()
        if is_own and not is_plain and (not records or each.place[2] in records):
            found.append(each)
    found += varied_inputs(study, ("facilities",))
    # The joint ambient is the hottest module's, so it is read in the study that is changed.
    together = {each.place for each in joint_inputs(bearing)}
    found += [each for each in joint_inputs(study) if each.place in together]
    passed_over = 0
    for unit in bearing.units:
        rows = set() if unit.law else _influential_rows(study, key, unit)
        passed_over += 0 if unit.law else len(unit.parts) - len(rows)
        own = varied_inputs(study, unit.place)
        found += [each for each in own if each.place[2] != "parts" or each.place[3] in rows]
    return [each for each in found if each.value or each.is_temperature], passed_over


def _influential_rows(study: Study, key: ResultKey, unit: Unit) -> set[int]:
    """The leaders by their share of the hazard, early and late."""
    if len(unit.parts) <= 2 * _SHOWN:
        return set(range(len(unit.parts)))
    model = key.model or study.settings.model
    module = parts_module(study, unit, model)
    law = results.law_of(study, results.item_of(study, key), model)
    times = [study.settings.mission_time, *law.gamma_life([study.settings.gamma, 0.5]).tolist()]
    with np.errstate(invalid="ignore"):  # a list in which nothing can fail has no shares
        shares = np.nan_to_num([module.influence(t) for t in times if math.isfinite(t)]).max(axis=0)
    return set(np.argsort(-shares, kind="stable")[: 2 * _SHOWN].tolist())


def _short(rank: int, name: str, letters: int) -> str:
    def cut(text: str, most: int) -> str:
        return text if len(text) <= most else text[: most - 1].rstrip() + "…"

    *owners, label = name.split(" › ")
    owner = cut(owners[-1], max(letters - len(label), letters // 2)) if owners else ""
    label = cut(label, letters - len(owner))
    return f"{rank}. {owner} › {label}" if owner else f"{rank}. {label}"


def _chart(title: str, now: Value, base: float, swings: Sequence[_Swing]) -> Chart:
    heights = np.arange(len(swings), dtype=float)[::-1]
    curves = []
    for side, label in enumerate(("−Δ", "+Δ")):
        ends = np.array([swing.found[side] for swing in swings])
        is_known = np.isfinite(ends)
        for end, height in zip(ends[is_known], heights[is_known], strict=True):
            y = np.full(2, height)
            curves.append(Curve("", np.array([base, end]), y, side, low=y - 0.38, high=y + 0.38))
        if is_known.any():
            curves.append(Curve(label, ends[is_known], heights[is_known], side, "points"))
    names = [_short(rank, swing.name, _NAME_LETTERS) for rank, swing in enumerate(swings, 1)]
    longer = [_short(rank, swing.name, _PRINTED_LETTERS) for rank, swing in enumerate(swings, 1)]
    whole = [f"{rank}. {swing.name}" for rank, swing in enumerate(swings, 1)]
    limits = (-0.6, len(names) - 0.4)
    y_axis = Axis(
        "", categories=names[::-1], details=longer[::-1], limits=limits, in_full=whole[::-1]
    )
    x_axis = Axis(now.label, now.measure)
    return Chart("tornado", title, _("Tornado"), x_axis, y_axis, curves, [Guide("", "x", base)])


def _table(title: str, now: Value, swings: Sequence[_Swing]) -> Table:
    columns = [
        Column("rank", "№"),
        Column("input", _("Input")),
        Column("range", _("Changed to")),
        Column("lowered", _("Input lowered (−Δ)"), now.measure),
        Column("raised", _("Input raised (+Δ)"), now.measure),
        Column("swing", _("Swing"), now.measure),
    ]
    rows: list[list[Cell]] = []
    for rank, swing in enumerate(swings, 1):
        found = [None if math.isnan(y) else y for y in swing.found]
        tried = (
            "≈" * _is_interpolated(swing.input, x) + swing.input.text(x, 4).partition(":")[0]
            for x, y in zip(swing.tried, found, strict=True)
            if y is not None
        )
        rows.append([rank, swing.name, " … ".join(tried), *found, swing.width])
    return Table("tornado", title, columns, rows)
