"""The document: its schema, the edits on it, the laws that it describes, and its file."""
