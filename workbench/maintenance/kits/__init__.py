"""Kits whose types are sized together: for one price, or with a group kit."""
