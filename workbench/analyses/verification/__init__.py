"""The publications' tables, recomputed with the shipped engine."""

from workbench.analyses.section import Section


def verification_sections() -> list[Section]:
    raise NotImplementedError
