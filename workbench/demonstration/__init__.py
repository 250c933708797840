"""The plans of demonstration tests, with their true risks, and the decision on a log."""
