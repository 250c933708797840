"""What the note says, as blocks."""
