"""The side lobes of the user's own aperture."""
