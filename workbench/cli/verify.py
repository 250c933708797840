"""`apaa verify`."""

from argparse import ArgumentParser, Namespace

NAME = "verify"
SUMMARY = ""


def configure(parser: ArgumentParser) -> None:
    pass


def run(arguments: Namespace) -> None:
    raise NotImplementedError
