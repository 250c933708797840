"""The main window, and what ties its panels together."""
