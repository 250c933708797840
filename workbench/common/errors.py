"""The errors that the user is meant to read."""

Place = tuple[str | int, ...]
"""Where a value sits in a study: field names, item ids and row numbers, from the top."""


class InputError(ValueError):
    """Refused input. The message is translated, and names the place and the cause."""

    def __init__(self, message: str, place: Place = ()) -> None:
        super().__init__(message)
        self.place = place
