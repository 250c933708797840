"""The parts library and the rate calculators."""
