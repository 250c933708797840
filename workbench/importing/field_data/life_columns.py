"""Settles what each column of a table of lives holds, where a heading alone does not."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.importing.field_data import life_headings as words
from workbench.importing.field_data.life_states import fitting_codes
from workbench.importing.formats.cells import SheetRow, column_letters, located
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.questions import Answers, QuestionError, Topic
from workbench.importing.tables.table import NO_COLUMN, SheetTable, TableGuesses

START = Topic(
    "start-means",
    N_("what a column of starts means, if that is unclear"),
    {
        "interval": N_("The item failed at an unknown moment between the start and the end"),
        "entry": N_("The item was observed from the start, and failed or was suspended at the end"),
    },
)
_TERMS = {term.key: term for term in words.VOCABULARY.terms}
_NUMERAL = re.compile(r"[-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?")
_USUAL_COUNT = 100


def settled(table: SheetTable, rows: Sequence[SheetRow], answers: Answers) -> SheetTable:
    """The table with the columns to read: "to" comes only with "from", and then "time" does not."""
    columns = _Columns(table, rows, answers)
    columns.settle_times()
    columns.settle_states()
    columns.settle_start()
    table = replace(table, columns=columns.at)
    if isinstance(answers, TableGuesses):
        answers.table = table
    columns.question_the_unread()
    return table


def _could_be_states(heading: str, texts: set[str], is_aside: bool) -> bool:
    if words.MODE.search(heading):
        if any(words.is_nothing(text) or words.code(text) == "0" for text in texts):
            return True
    elif is_aside:
        texts = {text for text in texts if len(text) > 1}
    if any(words.state_named(text) == "suspended" for text in texts):
        return True
    is_flag = {words.says_yes(text) for text in texts if text} == {True, False}
    return not is_aside and len(texts) > 1 and (is_flag or bool(fitting_codes(list(texts))))


class _Columns:
    def __init__(self, table: SheetTable, rows: Sequence[SheetRow], answers: Answers) -> None:
        self.table, self.rows, self.answers = table, rows, answers
        self.at = dict(table.columns)

    def _is_answered(self, key: str) -> bool:
        return _TERMS[key].topic.answer(self.answers) is not None

    def _says(self, key: str, pattern: re.Pattern[str]) -> bool:
        return key in self.at and bool(pattern.search(self._heading(self.at[key])))

    def _heading(self, column: int) -> str:
        return normalised(self.table.header.headings.get(column, ""))

    def _texts(self, column: int) -> list[str]:
        return [row.text(column) for row in self.rows]

    def _numbers(self, column: int) -> list[float | None]:
        """Roughly, since they only decide what to ask. Empty for a column of words."""
        texts = ["".join(text.replace(",", ".").split()).lower() for text in self._texts(column)]
        numbers = [float(text) if _NUMERAL.fullmatch(text) else None for text in texts]
        filled = sum(not words.is_open(text) for text in texts if text)
        return numbers if 2 * sum(each is not None for each in numbers) > filled else []

    def _numbers_rows(self, column: int) -> bool:
        numbers = self._numbers(column)
        return len(numbers) > 2 and all(a is not None and b == a + 1 for a, b in pairwise(numbers))

    def _holds_times(self, key: str) -> bool:
        numbers = set(self._numbers(self.at[key]))
        return bool(numbers - {0, 1, None}) and not self._says(key, words.COUNTS)

    def _drop(self, key: str) -> None:
        if not self._is_answered(key):
            self.at.pop(key, None)

    def _unread(self) -> list[int]:
        return [at for at in self.table.header.headings if at not in self.at.values()]

    def _question(self, key: str, column: int) -> QuestionError:
        heading, letters = self.table.header.headings[column], column_letters(column)
        text = _(
            "“{heading}” could change the result, and its meaning is not clear. "
            "Does it hold “{field}”?"
        ).format(heading=heading, field=_(_TERMS[key].label))
        options = {
            letters: _("Column {letters}: {heading}").format(letters=letters, heading=heading),
            NO_COLUMN: _("No, the table has no such column"),
        }
        return _TERMS[key].topic.question(located(self._place(column), text), options)

    def _place(self, column: int) -> str:
        return self.table.origin.cell(self.table.header.rows[0].number, column)

    def settle_times(self) -> None:
        at = self.at
        if "time" in at and "suspension-time" in at and not self._holds_times("suspension-time"):
            column = at.pop("suspension-time")  # a flag, such as "Censored at 1000 h"
            if any(self._texts(column)):
                at.setdefault("suspended", column)
        if not {"from", "to"} <= set(at):
            if "time" in at and self._is_answered("to") and "to" in at:
                at["from"] = at.pop("time")
            elif "time" not in at and ("to" in at or "from" in at):
                at["time"] = at.pop("to" if "to" in at else "from")
            elif self._says("from", words.BOUND_SYMBOL):
                self._drop("from")  # L is a bound only beside U
        if {"from", "to"} <= set(at):
            is_named = "time" in at and len(self._heading(at["time"]).partition(",")[0]) > 2
            if (
                is_named
                and self._says("from", words.BOUND_SYMBOL)
                and not self._is_answered("from")
            ):
                raise self._question("from", at["from"])
            at.pop("time", None)
            at.pop("suspension-time", None)
        else:
            at.pop("to", None)
        if "time" not in at and "to" not in at:
            self._times_without_a_heading()
        elif "suspension-time" in at and not self._is_answered("suspension-time"):
            is_plain_pair = not any(key in at for key in (*words.STATES, "count", "from", "entry"))
            if not (is_plain_pair and self._says("time", words.FAILURE)):
                raise self._question("suspension-time", at["suspension-time"])
        if self._says("entry", words.BARE_ENTRY) and self._numbers_rows(at["entry"]):
            self._drop("entry")

    def _times_without_a_heading(self) -> None:
        """Columns "Failures" and "Suspensions" hold times, unless another one may."""
        at = self.at
        others = [each for each in self._unread() if self._numbers(each)]
        if "suspension-time" in at and not ("failed" in at and self._holds_times("failed")):
            at["time"] = at.pop("suspension-time")
            return
        if others and not self._is_answered("time"):
            raise self._question("time", others[0])
        if not self._holds_times("failed"):
            raise InputError(located(self.table.origin, _(words.VOCABULARY.no_header)))
        at["time"] = at.pop("failed")
        if "suspension-time" not in at:
            at["suspension-time"] = at.pop("suspended")
        elif not self._is_answered("suspension-time") and len(at) > 2:
            raise self._question("suspension-time", at["suspension-time"])

    def settle_states(self) -> None:
        at = self.at
        if "inspected" in at and not (
            "failed" in at and self._numbers(at["failed"]) and self._numbers(at["inspected"])
        ):
            self._drop("inspected")
        keys = [key for key in words.STATES if key in at]
        silent = [key for key in keys if not any(map(words.tells_state, set(self._texts(at[key]))))]
        if len(silent) < len(keys):
            for key in silent:
                if not self._numbers(at[key]):
                    self._drop(key)
        if keys or self._is_answered("status"):
            return
        for column in self._unread():
            heading, texts = self._heading(column), set(self._texts(column))
            if words.MODE.search(heading):
                is_sure = any(words.SURELY_SUSPENDED.search(normalised(text)) for text in texts)
            else:  # SurPyval's x, c, n
                named = {self._heading(each) for each in at.values()}
                is_sure = heading == "c" and "0-failed" in fitting_codes(list(texts))
                is_sure &= "-1" in texts or bool(named & {"x", "xl", "n"})
            if is_sure:
                at["status"] = column
                return

    def settle_start(self) -> None:
        """R's (start, stop, event) looks like an interval, but its start is an entry age."""
        at, end = self.at, "to" if "to" in self.at else "time"
        if "from" in at and "entry" not in at:
            key, is_doubtful = "from", self._says(end, words.EXIT) or self._suspends_a_span(end)
        elif "entry" in at and "from" not in at:
            key = "entry"
            is_doubtful = self._says(end, words.FINAL) and self._says(key, words.INITIAL)
            is_doubtful &= not self._is_answered(key)
        else:
            return
        if not is_doubtful and START.key not in self.answers:
            return
        if (answer := START.answer(self.answers)) is None:
            text = _("Is “{heading}” the start of an interval, or the age at entry?")
            cause = text.format(heading=self.table.header.headings[at[key]])
            raise START.question(located(self._place(at[key]), cause))
        start, finish = at.pop(key), at.pop(end)
        if answer == "entry":
            at.update(entry=start, time=finish)
        else:
            at.update({"from": start, "to" if key == "entry" else end: finish})

    def _suspends_a_span(self, end: str) -> bool:
        """Whether a row with a start below its end may be a suspension, which no interval is."""
        key = next((key for key in ("status", "failed", "suspended") if key in self.at), None)
        if key is None or {"failed", "suspended"} <= set(self.at) or self._says(key, words.COUNTS):
            return False
        starts, ends = self._numbers(self.at["from"]), self._numbers(self.at[end])
        texts = self._texts(self.at[key])
        if self._says(key, words.PLURAL) or not all(map(words.tells_state, filter(None, texts))):
            return False
        spans = {
            text
            for text, start, finish in zip(texts, starts, ends, strict=False)
            if start is not None and finish is not None and 0 <= start < finish
        }
        states = {words.state_named(text) or words.says_yes(text) for text in spans}
        is_coded = key == "status" and set(map(words.code, spans)) == {"1", "2"}
        return is_coded or bool(states & {"suspended", key == "suspended"})

    def question_the_unread(self) -> None:
        for column in self._unread():
            for key in self._likely_fields(column):
                if key and not self._is_answered(key):
                    raise self._question(key, column)

    def _likely_fields(self, column: int) -> Iterator[str | None]:
        """What an unread column's cells could be, of the things that the table lacks."""
        heading, texts = self._heading(column), set(self._texts(column))
        if all(words.is_nothing(text) or words.is_open(text) for text in texts):
            return
        if words.TRUNCATION.search(heading):
            yield self._truncation(column, texts)
            return
        numbers = self._numbers(column)
        is_aside = words.VOCABULARY.ignores(heading) or bool(words.CIRCUMSTANCE.search(heading))
        if self._numbers_rows(column):
            return
        is_time = column == self.table.columns.get("time")
        if not is_time and not any(key in self.at for key in (*words.STATES, "suspension-time")):
            yield "status" if _could_be_states(heading, texts, is_aside) else None
        if numbers and not is_aside:
            yield self._likely_figure(numbers)

    def _truncation(self, column: int, texts: set[str]) -> str | None:
        if words.RIGHT.search(self._heading(column)) or any(
            words.RIGHT.search(normalised(text)) for text in texts
        ):
            text = _("“{heading}” gives right truncation, which cannot be fitted.")
            cause = text.format(heading=self.table.header.headings[column])
            raise InputError(located(self._place(column), cause))
        is_denied = all(words.is_nothing(text) or words.says_yes(text) is False for text in texts)
        if is_denied or "entry" in self.at or self._is_answered("entry"):
            return None
        text = _("“{heading}” says that items entered late. Which column holds the entry age?")
        headings = self.table.header.headings
        options = {column_letters(at): headings[at] for at in headings if self._numbers(at)}
        raise _TERMS["entry"].topic.question(
            located(self._place(column), text.format(heading=headings[column])),
            options | {NO_COLUMN: _("No, the table has no such column")},
        )

    def _likely_figure(self, numbers: list[float | None]) -> str | None:
        at, known = self.at, [each for each in numbers if each is not None]
        times = self._numbers(at["to" if "to" in at else "time"])
        if not any(known) or set(known) == {1}:
            return None
        pairs = [(a, b) for a, b in zip(numbers, times, strict=False) if a and b and b > 0]
        is_whole = all(each >= 0 and each.is_integer() for each in known)
        failed = self._numbers(at["failed"]) if "failed" in at else []
        is_counted = "count" in at or self._says("failed", words.COUNTS)
        is_counted |= any(each and each > 1 for each in failed)
        if is_whole and is_counted and failed and not {"suspended", "inspected", "count"} & set(at):
            is_total = all((a or 0) >= (b or 0) for a, b in zip(numbers, failed, strict=True))
            return "inspected" if is_total else "suspended"
        is_count = is_whole and not is_counted and len(known) == len(numbers) and min(known) > 0
        is_count &= "to" not in at or "time" not in self.table.columns
        is_small = max(known) <= _USUAL_COUNT
        if pairs and not (is_count and is_small):
            if "entry" not in at and min(known) >= 0 and all(a <= b for a, b in pairs):
                return "entry"
            if "to" not in at and "from" not in at and all(a >= b for a, b in pairs):
                return "to"
        if is_count:
            return "count"
        is_list = "time" in at and not any(key in at for key in (*words.STATES, "suspension-time"))
        return "suspension-time" if is_list and min(known) > 0 else None
