"""The pages of the further chapters that a design bureau delivers."""
