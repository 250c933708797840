"""Histories of a facility under adaptive maintenance."""
