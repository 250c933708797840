"""The error factors of the inputs."""

from .result_pages import FindingsPage


class UncertaintyEditor(FindingsPage):
    pass
