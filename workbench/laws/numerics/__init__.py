"""The arithmetic under the laws: logarithms of tails, roots, tables and convolutions."""
