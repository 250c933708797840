"""What a study holds: frozen dataclasses, whose field names are the keys of its file."""
