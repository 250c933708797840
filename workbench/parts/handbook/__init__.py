"""Failure rates predicted by MIL-HDBK-217F: parts count and part stress."""
