"""The file of the parts library."""
