"""Reads parts lists."""
