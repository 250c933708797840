"""The open study and its files: saving, recovery and exports."""
