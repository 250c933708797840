"""Failure rates predicted by MIL-HDBK-217F: parts count and part stress."""

from workbench.parts.handbook.environments import (
    ENVIRONMENTS,
    Environment,
    environment_factor,
    quality_factor,
    quality_levels,
)

__all__ = ["ENVIRONMENTS", "Environment", "environment_factor", "quality_factor", "quality_levels"]
