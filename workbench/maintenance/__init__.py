"""Serviced arrays, the optimal period and the strategies."""
