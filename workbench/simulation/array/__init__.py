"""Histories of a maintained array."""
