"""`apaa fit`."""

from argparse import ArgumentParser, Namespace

NAME = "fit"
SUMMARY = ""


def configure(parser: ArgumentParser) -> None:
    pass


def run(arguments: Namespace) -> None:
    raise NotImplementedError
