"""Live charts of the sections."""
