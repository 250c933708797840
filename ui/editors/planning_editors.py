"""Servicing, availability and the maintenance period."""

from .result_pages import FindingsPage


class ServiceEditor(FindingsPage):
    pass


class AvailabilityEditor(FindingsPage):
    pass


class PeriodEditor(FindingsPage):
    pass
