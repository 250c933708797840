"""Brings tables in from files, drops and the clipboard, through a preview."""
