"""How each of a module's rates was predicted, or moved with temperature."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Statement,
    Table,
    assumption,
    explanation,
    invitation,
)
from workbench.common.cancellation import checkpoint
from workbench.common.field_specs import Choice, captions
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import (
    CELSIUS,
    ELECTRONVOLTS,
    PER_MILLION_HOURS,
    PIECES,
    PLAIN,
    Measure,
)
from workbench.common.numerals import format_number, format_quantity
from workbench.parts.conditions import Conditions
from workbench.parts.factors import Factors
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.prediction import STATUSES, Prediction
from workbench.parts.part import CERTAINTIES, Part
from workbench.parts.rates import RowRate, operating_rate, rows_with_working
from workbench.study.building.unit_laws import row_fits
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

METHODS = {"count": N_("parts count"), "stress": N_("part stress")}
PROVENANCE = N_(
    "The handbook's figures come from a scan of its Notice 1 and from transcriptions. The pages "
    "of Notice 2 were not seen, and no conformance to the handbook is claimed."
)

Rated = tuple[int, Part, RowRate]


def has_working(_study: Study, unit: Unit) -> bool:
    rows = rows_with_working(unit.parts, unit.conditions)
    return unit.law is None and next(rows, None) is not None


def temperature_factor(rate: RowRate) -> float | None:
    """That by which a typed rate is moved; None if it is not."""
    return dict(rate.handbook_factors).get("πT")


def working_section(study: Study, unit: Unit) -> Section:
    """The module's own section has the notices of the rows that get no rate."""
    rows = [
        (at, part, fit.in_use)
        for at, (part, fit) in enumerate(zip(unit.parts, row_fits(study, unit), strict=True), 1)
        if part.module is None and not part.is_blank and part.quantity != 0
    ]
    left_out = [row for row in rows if row[2].prediction and row[1].kind == NOT_COUNTED]
    predicted = [row for row in rows if row[2].prediction and row[1].kind != NOT_COUNTED]
    moved = [row for row in rows if temperature_factor(row[2]) is not None]
    tables = [_predicted_table(predicted), _moved_table(unit, moved), _left_out_table(left_out)]
    statements = [
        *_on_predicted(unit, predicted, len(rows)),
        *_on_moved(moved),
        *_on_left_out(left_out),
    ]
    if predicted:
        statements.append(assumption(_(PROVENANCE), is_study_wide=True))
    if not statements:
        statements.append(invitation(_("No rate is predicted or moved with temperature yet.")))
    return Section(tables=[table for table in tables if table.rows], statements=statements)


def _on_predicted(unit: Unit, rows: Sequence[Rated], total: int) -> Iterator[Statement]:
    found = [rate.prediction for _at, _part, rate in rows if rate.prediction]
    if not found:
        return
    methods = Counter(each.method for each in found)
    if not methods["count"]:
        way = _("The part-stress method is used.")
    elif not methods["stress"]:
        way = _("The parts-count method is used.")
    else:
        way = _("The part-stress method is used for {stress} of them, and parts count for {count}.")
    lead = ngettext(
        "The failure rates in “{name}” are predicted by MIL-HDBK-217F for {count} row of {total}.",
        "The failure rates in “{name}” are predicted by MIL-HDBK-217F for {count} rows of {total}.",
        len(found),
    ).format(name=unit.name, count=len(found), total=total)
    yield explanation(f"{lead} {way.format(stress=methods['stress'], count=methods['count'])}")
    conditions = unit.conditions
    text = _("The environment is “{environment}”, and the quality of the parts is {quality}.")
    if any(part.quality.strip() for _at, part, _rate in rows):
        text = _(
            "The environment is “{environment}”, and the quality of the parts is {quality} unless "
            "a row has a level of its own."
        )
    said = [
        text.format(
            environment=_option(conditions, "works_in"),
            quality=_option(conditions, "parts_quality"),
        )
    ]
    if conditions.ambient is None:
        said.append(_("The ambient temperature is the handbook's for this environment."))
    else:
        ambient = format_quantity(conditions.ambient, CELSIUS)
        said.append(_("The ambient temperature is {temperature}.").format(temperature=ambient))
    own = [e.temperature for e in found if e.method == "stress" and e.temperature is not None]
    if own:
        text = _("The parts' own temperatures are {span}.")
        said.append(text.format(span=_span(own, CELSIUS)))
    if any(is_assumed for each in found for *_input, is_assumed in each.inputs):
        said.append(_("Where an input is not given, the handbook's typical value is assumed."))
    if conditions.duty < 1 or unit.life_factor != 1 or any(row[1].factors for row in rows):
        said.append(_("The table of the rates in effect has the factors that are applied to them."))
    yield assumption(" ".join(said))


def _option(conditions: Conditions, name: str) -> str:
    choice = captions(Conditions)[name]
    assert isinstance(choice, Choice)
    return _(choice.options[getattr(conditions, name)])


def _on_moved(rows: Sequence[Rated]) -> Iterator[Statement]:
    if factors := [temperature_factor(rate) or 0.0 for _at, _part, rate in rows]:
        text = _(
            "Typed rates are moved from the temperature that they are stated at to the working "
            "one, by a factor of {span} (rows: {rows})."
        )
        yield explanation(text.format(span=_span(factors), rows=_numbers(rows)))


def _on_left_out(rows: Sequence[Rated]) -> Iterator[Statement]:
    if rows:
        text = _("Rows that are given no failure rate, and are not counted: {rows}.")
        yield assumption(text.format(rows=_numbers(rows)))


def _span(figures: Sequence[float], measure: Measure = PLAIN) -> str:
    low, high = (format_number(end(figures), measure, 3) for end in (min, max))
    whole = format_quantity(max(figures), measure, 3)
    return whole if low == high else f"{low}…{whole}"


def _numbers(rows: Sequence[Rated]) -> str:
    return runs_text(at for at, _part, _rate in rows)


def runs_text(numbers: Iterable[int]) -> str:
    """Rising numbers, such as "1, 4–6"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs)


def _leading_columns() -> list[Column]:
    return [
        Column("row", _("Row")),
        # Under "Part", the importer would take this table for a second parts list.
        Column("name", _("Name in the list")),
    ]


def _predicted_table(rows: Sequence[Rated]) -> Table:
    columns = [
        *_leading_columns(),
        Column("kind", _("Handbook kind")),
        Column("certainty", _("Recognition")),
        Column("method", _("Method")),
        Column("section", _("Section")),
        Column("formula", _("Formula")),
        Column("factors", _("Factors")),
        Column("given", _("Inputs given")),
        Column("assumed", _("Inputs assumed")),
        Column("status", _("Status of the table")),
        Column("predicted", _("Predicted rate"), PER_MILLION_HOURS),
    ]
    # Rows with the same inputs share one prediction, so it is worded once.
    worded: dict[int, list[Cell]] = {}
    lines: list[list[Cell]] = []
    for at, part, rate in rows:
        checkpoint()
        assert rate.prediction is not None
        if id(rate.prediction) not in worded:
            worded[id(rate.prediction)] = _working(rate.prediction)
        certainty = _(CERTAINTIES[part.certainty]) if part.certainty else ""
        lines.append([at, part.name, KINDS[part.kind].label, certainty])
        lines[-1] += worded[id(rate.prediction)]
    return Table("predicted", _("Predicted rates"), columns, lines, is_wordy=True)


def _working(found: Prediction) -> list[Cell]:
    given, assumed = (
        "; ".join(f"{label}: {text}" for label, text, flag in found.inputs if flag == is_assumed)
        for is_assumed in (False, True)
    )
    return [
        _(METHODS[found.method]),
        found.section,
        found.formula,
        _factors_text(found.factors),
        given,
        assumed,
        _(STATUSES[found.status]),
        found.rate,
    ]


def _factors_text(factors: Factors) -> str:
    return "; ".join(f"{symbol} = {format_number(value)}" for symbol, value in factors)


def _moved_table(unit: Unit, rows: Sequence[Rated]) -> Table:
    columns = [
        *_leading_columns(),
        Column("stated", _("Rate as stated"), PER_MILLION_HOURS),
        Column("reference", _("Stated at"), CELSIUS),
        Column("temperature", _("Works at"), CELSIUS),
        Column("law", _("Moved by")),
        Column("factor", _("Temperature factor")),
    ]
    lines: list[list[Cell]] = [
        [
            at,
            part.name,
            operating_rate(part),
            _reference(part, unit.conditions, rate.temperature or 0.0),
            rate.temperature,
            _law_text(part),
            temperature_factor(rate),
        ]
        for at, part, rate in rows
    ]
    return Table("moved", _("Typed rates moved with temperature"), columns, lines)


def _reference(part: Part, conditions: Conditions, temperature: float) -> float:
    """The module's is an ambient one, above which the part stood as far as it does in use."""
    if part.reference_temperature is not None:
        return part.reference_temperature
    return temperature + (conditions.reference_temperature or 0.0) - (conditions.ambient or 0.0)


def _law_text(part: Part) -> str:
    if part.activation_energy is None:
        return _("πT of the kind “{kind}”").format(kind=KINDS[part.kind].label)
    energy = format_quantity(part.activation_energy, ELECTRONVOLTS)
    return f"exp(Ea/k·(1/T₀ − 1/T)), Ea = {energy}"


def _left_out_table(rows: Sequence[Rated]) -> Table:
    columns = [*_leading_columns(), Column("quantity", _("Quantity"), PIECES)]
    lines: list[list[Cell]] = [[at, part.name, part.quantity] for at, part, _rate in rows]
    return Table("not_counted", _("Rows that are not counted"), columns, lines)
