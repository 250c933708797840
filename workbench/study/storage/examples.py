"""The bundled examples, which are ordinary study files."""

from dataclasses import dataclass
from importlib import resources

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.study.editing.default_names import with_default_names_translated
from workbench.study.schema.study import Study
from workbench.study.storage.study_file import SUFFIX, loads


@dataclass(frozen=True)
class Example:
    """The title and the description are untranslated."""

    title: str
    description: str
    icon: str = "array"


EXAMPLES = {
    "array-256": Example(
        N_("256 modules, of which 25 may fail"),
        N_(
            "A one-level array, made from a published parts list of nine rows (Kostanovskyi, 2021)."
        ),
    ),
    "array-6400": Example(
        N_("Radar array of 6400 channels"),
        N_("100 subarrays of 64 channels, with a parts list, subarray modules and power supplies."),
    ),
    "radar-station": Example(
        N_("Radar station in service"),
        N_("An array and reserved units over ten years, with a plan, requirements and spares."),
        "station",
    ),
    "tr-module": Example(
        N_("Transmit/receive module by part stress"),
        N_("GaAs parts predicted by MIL-HDBK-217F, in a serviced array. Illustrative figures."),
        "module",
    ),
    "facility": Example(
        N_("Facility of 15 wearing elements"),
        N_("Adaptive inspection and the search for its best settings (Lienkov et al., 2020)."),
        "facility",
    ),
}


def example(name: str) -> Study:
    if name not in EXAMPLES:
        text = _("There is no example named “{name}”. The examples are: {names}.")
        raise InputError(text.format(name=name, names=", ".join(EXAMPLES)))
    folder = resources.files("workbench.resources") / "examples"
    return with_default_names_translated(loads((folder / f"{name}{SUFFIX}").read_text("utf-8")))
