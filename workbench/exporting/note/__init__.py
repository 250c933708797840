"""The design note's reliability section: its contents, and its .docx and PDF forms."""
