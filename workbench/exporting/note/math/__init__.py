"""Formulas: their terms, their line breaks, and their forms for Word and for the PDF."""
