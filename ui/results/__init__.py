"""The panels that show values, tables and problems."""
