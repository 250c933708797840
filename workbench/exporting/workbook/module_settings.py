"""What a parts sheet holds under the list, so that importing it gives the same module."""

from collections.abc import Mapping
from typing import Any

from workbench.common.field_specs import Caption, Choice, Number, captions
from workbench.common.i18n import _
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.parts.conditions import Conditions
from workbench.study.schema.study import Study
from workbench.study.schema.units import PARAMETERS, TypedLaw, Unit
from workbench.study.storage.unit_settings import (
    CONDITIONS_TITLE,
    LAW_TITLE,
    TICKS,
    heading_of,
    settings_of,
)


def write_module_settings(writer: SheetWriter, study: Study, unit: Unit) -> None:
    own, usual = _settings(unit), _settings(Unit(""))
    changed = {key: value for key, value in own.items() if value != usual[key]}
    _block(writer, _(CONDITIONS_TITLE), Conditions, changed)
    # An inner parts list has a sheet of its own, but a typed law has none.
    for inner in map(study.unit, unit.inner_ids):
        if inner and (law := inner.law):
            values = {
                key: getattr(law, key) for key in ("family", *PARAMETERS[law.family], "source")
            }
            filled = {key: value for key, value in values.items() if value not in (None, "")}
            _block(writer, _(LAW_TITLE).format(name=inner.name), TypedLaw, filled)


def _settings(unit: Unit) -> dict[str, Any]:
    return {
        key: getattr(unit if key in captions(Unit) else unit.conditions, key)
        for key in settings_of(Conditions)
    }


def _block(writer: SheetWriter, title: str, owner: type, values: Mapping[str, Any]) -> None:
    if values:
        fields = settings_of(owner)
        rows: list[list[Any]] = [
            [number, heading_of(fields[key]), _shown(fields[key], value)]
            for number, (key, value) in enumerate(values.items(), 1)
        ]
        writer.subtitle(title)
        writer.table([_("No."), _("Parameter"), _("Value")], rows, mixed=True, widest={2: 24})


def _shown(caption: Caption, value: Any) -> Any:
    if isinstance(caption, Number):
        return caption.measure.shown(value)
    if isinstance(caption, Choice):
        return _(caption.options[value])
    return _(TICKS[value]) if isinstance(value, bool) else value
