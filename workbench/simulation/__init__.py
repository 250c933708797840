"""Monte Carlo of maintained arrays and facilities."""
