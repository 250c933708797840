"""The pages of scenarios, sweeps and uncertainty."""
