"""Formulas as Word equations."""
