"""How large a study may be: far above real use. docs/reference/limits.md states the limits."""

# Past these, a calculation is refused. The study still opens and saves.
DEEPEST_NESTING = 50
MOST_LEVELS = 32
MOST_ITEMS = 5_000
MOST_ROWS_COMPUTED = 250_000
# The terms that an exact count of channels sums at one time, and a state matrix at all its times.
MOST_COUNT_TERMS = 1_000_000
MOST_MATRIX_TERMS = 400_000_000

# Past these, a file is not opened, and the window takes no edit that would lead there.
MOST_MEGABYTES = 80
MOST_ROWS_STORED = 1_000_000
MOST_SERVICES = 20_000
