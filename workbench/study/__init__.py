"""The study: its schema, its file, the edits on it and the laws that it describes."""
