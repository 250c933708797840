"""Parts lists: their rows, the wear-out calibrations and the module that they make."""
