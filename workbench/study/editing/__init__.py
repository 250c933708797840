"""Changes that make one study from another."""
