"""A table of a study's rows that behaves like a spreadsheet."""
