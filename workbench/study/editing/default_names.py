"""The names that the program itself gives to things, which follow the language like its words."""

from collections.abc import Iterable
from dataclasses import fields

from workbench.common.i18n import LANGUAGES, N_, _, language
from workbench.common.places import records, with_value
from workbench.parts.part import Part
from workbench.study.schema.checklist.failure_modes import FailureMode
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw

_EXAMPLE = N_("Array of GaAs modules (illustrative figures)")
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
    _EXAMPLE,
    N_("GaAs transmit/receive module"),
    N_("Array 8 × 16"),
)
# The words of that example's parts list, which follow the language while it keeps its title.
_EXAMPLE_PARTS = (
    N_("Power amplifier"),
    N_("Driver amplifier"),
    N_("Low-noise amplifier"),
    N_("Phase shifter, 6 bits"),
    N_("Attenuator, 5 bits"),
    N_("Transmit/receive switch"),
    N_("Circulator"),
    N_("Limiter diode"),
    N_("Control logic"),
    N_("Gate bias regulator"),
    N_("Drain modulator"),
    N_("Temperature sensor"),
    N_("Ceramic capacitor"),
    N_("Storage capacitor"),
    N_("Chip resistor"),
    N_("Bias choke"),
    N_("Coaxial connector"),
    N_("Supply and control connector"),
    N_("Printed board"),
    N_("Solder joints"),
    N_("Test point"),
    N_("Illustrative figure"),
)
# The failure modes of the station's example, in the same way.
_STATION = N_("Radar station in service")
_EXAMPLE_MODES = (
    N_("No output power"),
    N_("Phase or gain out of tolerance"),
    N_("No output voltage"),
    N_("Frequency drift"),
    N_("Built-in test"),
    N_("Calibration of the channels"),
    N_("Speed sensor"),
    N_("Replacement at the next service"),
    N_("Reserve; replacement at once"),
    N_("A spare on site; replacement at once"),
)


def with_default_names_translated(study: Study) -> Study:
    """A name of the user's own, and any part's outside the example, is left as it is."""
    names = _translations(_NAMES)
    words = _translations(_EXAMPLE_PARTS) if names.get(study.title) == _(_EXAMPLE) else {}
    modes = _translations(_EXAMPLE_MODES) if names.get(study.title) == _(_STATION) else {}
    translated = study
    for place, record in records(study):
        own = {"name" if place else "title": names}
        if isinstance(record, Part | TypedLaw):
            own = {"name": words, "source": words} if words else {}
        elif isinstance(record, FailureMode):
            own = dict.fromkeys(("mode", "detection", "measures"), modes)
        for field, known in own.items():
            text = getattr(record, field, "")
            if known.get(text, text) != text:
                translated = with_value(translated, (*place, field), known[text])
    return translated


def _translations(sources: Iterable[str]) -> dict[str, str]:
    """From each language to the current one."""
    current, found = {source: _(source) for source in sources}, dict[str, str]()
    for code in LANGUAGES:
        with language(code):
            found |= {_(source): text for source, text in current.items()}
    return found


def with_every_item_named(study: Study) -> Study:
    """Titles and sentences are built around an item's name, so an empty one gets a number."""
    lists = (getattr(study, field.name) for field in fields(study))
    items = (item for each in lists if isinstance(each, tuple) for item in each)
    nameless = [item.place for item in items if hasattr(item, "id") and not item.name.strip()]
    for number, place in enumerate(nameless, 1):
        study = with_value(study, (*place, "name"), _("Unnamed {number}").format(number=number))
    return study
