"""The note as a Word document."""
