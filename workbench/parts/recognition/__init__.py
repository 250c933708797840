"""Recognises the handbook kind of a part from what a parts list says of it."""

from workbench.parts.recognition.guesses import (
    Guess,
    guessed_class,
    recognise,
    recognise_all,
    with_guess,
)
from workbench.parts.recognition.joints import solder_joints

__all__ = ["Guess", "guessed_class", "recognise", "recognise_all", "solder_joints", "with_guess"]
