"""The pattern of an aperture, and its side lobes as elements fail."""
