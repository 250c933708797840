"""Finds the table on a sheet: its header, rows, units and numbers."""
