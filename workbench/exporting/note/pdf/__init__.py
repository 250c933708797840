"""The note as a PDF."""
