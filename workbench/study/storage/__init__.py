"""Reads, checks, migrates and writes study files."""
