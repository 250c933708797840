"""The pages of data from operation."""
