"""What-if studies: scenarios, pinned curves, sweeps, sensitivity and uncertainty."""
