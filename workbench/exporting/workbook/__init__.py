"""Sections as an Excel workbook."""
