"""The editors of a study's items."""
