"""Charts and block diagrams as images."""
