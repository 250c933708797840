"""The inputs of the further chapters that a design bureau delivers."""
