"""Measures a study, or its file before that is parsed, against the limits on size."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from itertools import chain, islice
from operator import attrgetter
from typing import Any

from workbench.common import limits
from workbench.common.errors import InputError
from workbench.common.field_specs import numbers
from workbench.common.i18n import _
from workbench.common.numerals import format_number
from workbench.common.places import branches
from workbench.study.schema.study import Study
from workbench.study.storage.json_layout import laid_out

# All up to the next group of keys that stands in a list. Brackets inside texts do not count.
_TO_NEXT_ROW = re.compile(r'(?:[^"\[,]++|"(?:[^"\\]++|\\.)*+"|[\[,](?!\s*+\{))*+[\[,]')
# The most that the file spends on a number, on a letter, and around a line or a key within one.
_NUMBER_BYTES, _LETTER_BYTES, _LINE_BYTES, _KEY_BYTES = 26, 6, 40, 6
_HEADER_BYTES = 100


def check_computable(study: Study) -> None:
    if (count := len(study.item_places)) > limits.MOST_ITEMS:
        text = _(
            "Nothing is computed for a study of more than {most} items, and this one has {count}. "
            "Split it into several studies."
        )
        most = format_number(limits.MOST_ITEMS)
        raise InputError(text.format(most=most, count=format_number(count)))
    if rows_in([study]) > limits.MOST_ROWS_COMPUTED:
        raise _too_long_to_compute()


def check_file_size(size: int) -> None:
    if size > limits.MOST_MEGABYTES << 20:
        text = _("A study file may have at most {most} MB.")
        raise InputError(text.format(most=limits.MOST_MEGABYTES))


def check_text(text: str, to_compute: bool = False) -> None:
    """Parsing a file with too many rows would itself take long, so they are counted first."""
    most = limits.MOST_ROWS_COMPUTED if to_compute else limits.MOST_ROWS_STORED
    if text.count("{") > most and any(islice(_row_starts(text), most, None)):
        raise _too_long_to_compute() if to_compute else _too_long_to_store()


def check_edit(before: Study, after: Study) -> None:
    """Refuses to grow into a study whose file would not open. Only a huge one is written to see."""
    if rows_in([after]) > limits.MOST_ROWS_STORED:
        raise _too_long_to_store()
    size = most_bytes([after])
    if size + _HEADER_BYTES > limits.MOST_MEGABYTES << 20 and size >= most_bytes([before]):
        check_file_size(len(laid_out(after).encode("utf-8", "surrogatepass")) + _HEADER_BYTES)


def rows_in(records: Sequence[Any]) -> int:
    """The items and the rows of all tables within these records, which are of one type."""
    count = 0
    kind: type = type(records[0])
    for name in branches(kind):
        values = list(filter(None, map(attrgetter(name), records)))
        is_listed = bool(values) and isinstance(values[0], tuple)
        inner = list(chain.from_iterable(values)) if is_listed else values
        if inner and is_dataclass(inner[0]):
            count += is_listed * len(inner) + rows_in(inner)
    return count


def most_bytes(values: Sequence[Any], are_listed: bool = False) -> int:
    """No less than the file spends on these values. Going by columns is quick for long tables."""
    size = 0
    kinds = set(map(type, values))
    for kind in kinds:
        own: Sequence[Any] = values
        if len(kinds) > 1:
            own = [each for each in values if type(each) is kind]
        if issubclass(kind, str):
            size += _LETTER_BYTES * sum(map(len, own)) + _KEY_BYTES * len(own)
        elif issubclass(kind, tuple):
            size += most_bytes(list(chain.from_iterable(own)), True) + _LINE_BYTES * len(own)
        elif is_dataclass(kind):
            size += _record_bytes(own, is_row=are_listed and not hasattr(own[0], "id"))
        else:
            size += _NUMBER_BYTES * len(own)
    return size


def _record_bytes(records: Sequence[Any], is_row: bool) -> int:
    kind: type = type(records[0])
    each, variable = _LINE_BYTES, 0
    for name in (field.name for field in fields(kind)):
        # This covers a number, and any value that is false or empty.
        each += len(name) + (_KEY_BYTES if is_row else _LINE_BYTES) + _NUMBER_BYTES
        if name not in numbers(kind) or isinstance(getattr(records[0], name), tuple):
            variable += most_bytes(list(filter(None, map(attrgetter(name), records))))
    return each * len(records) + variable


def _row_starts(text: str) -> Iterator[int]:
    at = 0
    while found := _TO_NEXT_ROW.match(text, at):
        yield (at := found.end())


def _too_long_to_compute() -> InputError:
    text = _(
        "Nothing is computed for a study of more than {most} rows in all its tables. "
        "Split it into several studies."
    )
    return InputError(text.format(most=format_number(limits.MOST_ROWS_COMPUTED)))


def _too_long_to_store() -> InputError:
    text = _("A study may have at most {most} rows in all its tables.")
    return InputError(text.format(most=format_number(limits.MOST_ROWS_STORED)))
