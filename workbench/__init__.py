"""APAA Workbench: reliability and maintenance of large redundant electronics."""

__version__ = "0.1.0"
