"""Tells on stderr when a study's results are incomplete, so that a script cannot miss it."""

import sys
from collections.abc import Sequence

from workbench.analyses.core.section import Section
from workbench.common.errors import InputError
from workbench.common.i18n import _, ngettext
from workbench.common.notices import Severity
from workbench.exporting.plain_text import one_line


def report_errors(file: str, sections: Sequence[Section]) -> None:
    """Raises InputError if there is no result at all."""
    errors = [
        f"{section.title}: {notice.text}"
        for section in sections
        for notice in section.notices
        if notice.severity is Severity.ERROR
    ]
    if not sections:
        raise InputError(_("“{file}” holds nothing to compute.").format(file=file))
    if not errors:
        return
    if not any(_has_result(section) for section in sections):
        message = _("Nothing in “{file}” could be computed. The first error: {error}")
        raise InputError(message.format(file=file, error=errors[0]))
    message = ngettext(
        "Some results of “{file}” are withheld because of {count} error: {error}",
        "Some results of “{file}” are withheld because of {count} errors. The first: {error}",
        len(errors),
    )
    warn(message.format(file=file, count=len(errors), error=errors[0]))


def warn(message: str) -> None:
    print(f"apaa: {one_line(message)}", file=sys.stderr)


def _has_result(section: Section) -> bool:
    return any(value.number is not None for value in section.values)
