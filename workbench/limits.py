"""How large a study may be. All of these lie far above real use; docs/limits.md states them."""

# Past these, a calculation is refused. The study still opens and saves.
DEEPEST_NESTING = 50
MOST_LEVELS = 32
MOST_ITEMS = 5_000
MOST_PART_ROWS = 100_000
