"""`apaa detect`."""

from argparse import ArgumentParser, Namespace

NAME = "detect"
SUMMARY = ""


def configure(parser: ArgumentParser) -> None:
    pass


def run(arguments: Namespace) -> None:
    raise NotImplementedError
