"""Pure functions from a study to sections, which every output renders."""
