"""Reads failure logs, life data, fleets and intervals."""
