"""Icons, translations, examples and reference data."""
