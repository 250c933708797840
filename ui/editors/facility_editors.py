"""A facility, and the search for its best maintenance."""

from .result_pages import FindingsPage


class FacilityEditor(FindingsPage):
    pass


class SearchEditor(FindingsPage):
    pass
