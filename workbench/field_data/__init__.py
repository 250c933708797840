"""What operation tells: forecasts from a log, fitted laws and deterioration."""
