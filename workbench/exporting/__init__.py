"""Renders sections as text, JSON, workbooks, pictures and the design note."""
