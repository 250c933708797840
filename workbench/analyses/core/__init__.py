"""What every analysis is made of: its record, its jobs and their sections."""
