"""The life of a unit: a parts list or a typed law."""
