"""The pages of modules, arrays and stations."""
