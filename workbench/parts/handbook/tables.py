"""The handbook's figures, and how far each table can be trusted."""

import json
from collections.abc import Iterable, Sequence
from importlib import resources
from typing import Any

from workbench.common.i18n import N_

_FILE = resources.files("workbench.resources") / "reference" / "mil-hdbk-217f.json"
_DATA = json.loads(_FILE.read_text("utf-8"))

BOLTZMANN: float = _DATA["about"]["conventions"]["k"]
COLUMNS: dict[str, int] = {name: at for at, name in enumerate(_DATA["environments"])}
PI_E: dict[str, Any] = _DATA["piE"]
PI_Q: dict[str, Any] = _DATA["piQ"]
ROWS: dict[str, Any] = _DATA["parts_count"]["rows"]
SECTIONS: dict[str, Any] = _DATA["part_stress"]
TEMPERATURES: dict[str, list[float]] = {
    **{name: table["v"] for name, table in _DATA["parts_count"]["default_temperature_C"].items()},
    "case": SECTIONS["5.11"]["tables"]["default_case_C"]["v"],
}

# From the strongest to the weakest.
STATUSES = {
    "primary": N_("read from the handbook's pages"),
    "agreed": N_("two or more transcriptions agree"),
    "derived": N_("one transcription, reproduced by the model"),
    "computed": N_("computed by the model; the printed figure was not seen"),
    "single": N_("one source, unchecked"),
    "disputed": N_("transcriptions disagree"),
}
_RANKS = {status: rank for rank, status in enumerate(STATUSES)}


def weakest(statuses: Iterable[str]) -> str:
    return max(statuses, key=_RANKS.__getitem__)


def figures(section: str, table: str) -> Any:
    return SECTIONS[section]["tables"][table]["v"]


def band(bands: Sequence[Sequence[Any]], size: float) -> float:
    """Each band is its upper limit, inclusive or None, and its value."""
    for limit, value in bands:
        if limit is None or size <= limit:
            return float(value)
    raise LookupError(size)
