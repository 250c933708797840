"""The names that the program itself gives to things, which follow the language like its words."""

from dataclasses import fields

from workbench.common.i18n import LANGUAGES, N_, _, language
from workbench.common.places import records, with_value
from workbench.parts.part import Part
from workbench.study.schema.study import Study

_NAMES = (
    N_("Module"),
    N_("Unit"),
    N_("Array"),
    N_("Station"),
    N_("Channel"),
    N_("Subarray"),
    N_("Group"),
    N_("Scenario"),
    N_("Failure log"),
    N_("Transceiver module"),
    N_("Channel supply"),
    N_("Subarray module"),
    N_("Subarray supply"),
    N_("Array 256/25"),
    N_("Array 100 × 64"),
    N_("Group supply"),
    N_("Processor"),
    N_("Fan"),
    N_("Exciter"),
    N_("Power supply"),
    N_("Transmit module"),
    N_("Receive module"),
    N_("Array 8 × 4 × 16"),
    N_("Radar station"),
    N_("Radar station in service"),
    N_("First 2500 h (simulated)"),
    N_("256 modules, of which 25 may fail"),
    N_("Radar array of 6400 channels"),
    N_("Facility of 15 wearing elements"),
)


def with_default_names_translated(study: Study) -> Study:
    """A name of the user's own, and any part's, is left as it is."""
    sources: dict[str, str] = {}
    for code in LANGUAGES:
        with language(code):
            sources |= {_(name): name for name in _NAMES}
    translated = study
    for place, record in records(study):
        field = "name" if place else "title"
        name = "" if isinstance(record, Part) else getattr(record, field, "")
        if name in sources and _(sources[name]) != name:
            translated = with_value(translated, (*place, field), _(sources[name]))
    return translated


def with_every_item_named(study: Study) -> Study:
    """Titles and sentences are built around an item's name, so an empty one gets a number."""
    lists = (getattr(study, field.name) for field in fields(study))
    items = (item for each in lists if isinstance(each, tuple) for item in each)
    nameless = [item.place for item in items if hasattr(item, "id") and not item.name.strip()]
    for number, place in enumerate(nameless, 1):
        study = with_value(study, (*place, "name"), _("Unnamed {number}").format(number=number))
    return study
