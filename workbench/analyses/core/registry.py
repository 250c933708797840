"""The analyses that the program knows, in the order of their sections within an item."""

from collections.abc import Iterable

from workbench.analyses.core.analysis import Analysis
from workbench.analyses.core.section import Section

ANALYSES: dict[str, Analysis] = {}

_PLAIN = Analysis("", "", (), Section)


def register(analyses: Iterable[Analysis]) -> None:
    for analysis in analyses:
        if ANALYSES.setdefault(analysis.kind, analysis) is not analysis:
            raise ValueError(f"Two analyses are of the kind {analysis.kind!r}.")


def analysis_of(kind: str) -> Analysis:
    """A section that no analysis made, such as the verification's, is treated as a plain one."""
    return ANALYSES.get(kind, _PLAIN)
