"""`apaa example NAME STUDY`."""

import argparse
import os

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.study.storage import study_file
from workbench.study.storage.examples import EXAMPLES, example

SUMMARY = N_("Write a bundled example as a study file.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    width = max(map(len, EXAMPLES))
    parser.epilog = "\n".join(f"{name:{width}}  {_(each.title)}" for name, each in EXAMPLES.items())
    parser.add_argument("name", metavar="NAME", help=_("one of the examples listed below"))
    parser.add_argument("study", metavar="STUDY", help=_("the .apaa file to write"))
    parser.add_argument("--force", action="store_true", help=_("replace STUDY if it exists"))


def run(arguments: argparse.Namespace) -> None:
    study = example(arguments.name)
    if os.path.lexists(arguments.study) and not arguments.force:
        message = _("“{file}” already exists. Add --force to replace it.")
        raise InputError(message.format(file=arguments.study))
    study_file.save(study, arguments.study)
