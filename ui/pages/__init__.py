"""The pages of a study, each with its editor."""
