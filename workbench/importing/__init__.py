"""Spreadsheets and pasted text in: cells, headings, units and numbers, then what they list."""
