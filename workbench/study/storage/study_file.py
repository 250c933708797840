"""The study file: UTF-8 JSON with a format marker and a version. Opening it executes nothing."""

import codecs
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from workbench.common.errors import InputError
from workbench.common.file_versions import fingerprint
from workbench.common.files import read_bytes, write_atomically
from workbench.common.i18n import _
from workbench.common.limits import MOST_MEGABYTES
from workbench.study.schema.study import Study
from workbench.study.storage import migrations
from workbench.study.storage.format_2 import place_in_format_1
from workbench.study.storage.json_layout import laid_out, members
from workbench.study.storage.size import check_file_size, check_text
from workbench.study.storage.validation import ValueRefusedError, refusal_at, validated

SUFFIX = ".apaa"
FORMAT = "apaa-study"
FORMAT_VERSION = len(migrations.STEPS) + 1

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_LONGEST_INTEGER = 18


class Opened(NamedTuple):
    study: Study
    fingerprint: str  # of the very bytes that it was read from
    is_of_earlier_format: bool


def dumps(study: Study) -> str:
    text = laid_out({"format": FORMAT, "version": FORMAT_VERSION, **members(study)})
    # Half of a character can come from the clipboard, and UTF-8 cannot hold it.
    return _LONE_SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text) + "\n"


def loads(text: str) -> Study:
    return _study_and_format(text)[0]


def _study_and_format(text: str) -> tuple[Study, int]:
    check_text(text)
    try:
        raw = _parsed(text)
        version = _take_version(raw)
        return _current(raw, version), version
    except RecursionError as error:
        raise InputError(_("The file is damaged: its brackets are nested too deeply.")) from error
    except MemoryError as error:
        raise InputError(_("There is not enough memory for a study of this size.")) from error


def save(study: Study, path: str | Path) -> None:
    write_atomically(path, content_for(study, path))


def content_for(study: Study, path: str | Path) -> bytes:
    text = dumps(study)
    content = text.encode("utf-8")
    try:
        # A good file must never give way to one that will not open.
        check_file_size(len(content))
        loads(text)
    except InputError as error:
        message = _("Cannot write “{file}”. {cause}").format(file=path, cause=error)
        raise InputError(message, error.place) from error
    return content


def load(path: str | Path) -> Study:
    return load_version(path)[0]


def load_to_compute(path: str | Path) -> Study:
    """Refuses at once a study that would be slow to open, only to prove too large to compute."""
    return load_version(path, to_compute=True)[0]


def load_version(path: str | Path, to_compute: bool = False) -> Opened:
    content = read_bytes(path, most=(MOST_MEGABYTES << 20) + 1)
    try:
        check_file_size(len(content))
        text = _decoded(content)
        if to_compute:
            check_text(text, to_compute=True)
        study, version = _study_and_format(text)
        return Opened(study, fingerprint(content), version < FORMAT_VERSION)
    except InputError as error:
        message = _("Cannot open “{file}”. {cause}").format(file=path, cause=error)
        raise InputError(message, error.place) from error


def earlier_format_label(content: bytes) -> str:
    """For the name of a copy, if this is a study of an earlier format; otherwise empty."""
    try:
        version = _take_version(_parsed(_decoded(content)))
    except (InputError, RecursionError):
        return ""
    return _("(format {version})").format(version=version) if version < FORMAT_VERSION else ""


def _foreign() -> InputError:
    return InputError(_("This is not a study of APAA Workbench."))


def _decoded(content: bytes) -> str:
    # Notepad's "Unicode" is UTF-16 with a byte-order mark.
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if wide else "utf-8")
    except UnicodeDecodeError as error:
        if FORMAT.encode() not in content:
            raise _foreign() from error
        if error.end == len(content):
            raise _cut_short() from error
        line = content.count(b"\n", 0, error.start) + 1
        message = _("Line {line} is not in UTF-8. Save the file again in that encoding.")
        raise InputError(message.format(line=line)) from error


def _cut_short() -> InputError:
    return InputError(_("The file is damaged: it ends before the study does."))


def _parsed(text: str) -> dict[str, Any]:
    text = text.removeprefix("\N{BYTE ORDER MARK}")
    if not text.strip():
        raise InputError(_("The file is empty."))
    try:
        raw = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        if FORMAT not in text:
            raise _foreign() from error
        if "\n" not in text[error.pos :].rstrip() and not text.rstrip().endswith("\n}"):
            raise _cut_short() from error
        message = _("The file is damaged at line {line}, column {column}: this is not valid JSON.")
        raise InputError(message.format(line=error.lineno, column=error.colno)) from error
    if not isinstance(raw, dict) or raw.pop("format", None) != FORMAT:
        raise _foreign()
    return raw


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    group: dict[str, Any] = {}
    for key, value in pairs:
        if key in group:
            owner = group.get("name") or group.get("id")
            cause = _("The key “{key}” is given twice.").format(key=key)
            raise refusal_at((owner,) if isinstance(owner, str) else (), cause)
        group[key] = value
    return group


def _integer(digits: str) -> int | float:
    # An endless integer would overflow later; as a float it meets the ordinary checks.
    return int(digits) if len(digits) <= _LONGEST_INTEGER else float(digits)


def _take_version(raw: dict[str, Any]) -> int:
    version = raw.pop("version", None)
    if type(version) is not int or version < 1:
        raise refusal_at(("version",), _("The format version must be a whole number from 1."))
    if version > FORMAT_VERSION:
        message = _(
            "It was saved by a newer APAA Workbench, in format {version}. "
            "This one reads formats up to {known}. Update the program to open it."
        )
        raise InputError(message.format(version=version, known=FORMAT_VERSION))
    return version


def _current(raw: dict[str, Any], version: int) -> Study:
    try:
        return validated(_migrated(raw, version))
    except ValueRefusedError as error:
        if version > 1:
            raise
        raise refusal_at(place_in_format_1(error.place), error.cause) from error


def _migrated(raw: dict[str, Any], version: int) -> dict[str, Any]:
    try:
        return migrations.migrate(raw, version, migrations.STEPS)
    except (LookupError, TypeError, AttributeError) as error:
        message = _("The file is damaged: it does not follow format {version}.")
        raise InputError(message.format(version=version)) from error
