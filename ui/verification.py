"""Help → Verification."""

from PySide6.QtWidgets import QWidget

from .runner import Runner


def show_verification(parent: QWidget, runner: Runner) -> None:
    raise NotImplementedError
