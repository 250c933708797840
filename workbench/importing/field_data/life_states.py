"""Tells from a row's flags, codes or words whether its items failed or were suspended."""

from collections.abc import Sequence

from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.field_data.life_headings import (
    MODE,
    STATES,
    SURELY_SUSPENDED,
    code,
    is_nothing,
    legend,
    says_yes,
    state_named,
)
from workbench.importing.formats.cells import SheetRow, located
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.questions import Answers, Topic
from workbench.importing.tables.table import SheetTable

STATE_CODES = Topic(
    "state-codes",
    N_("what the numbers in a column of states mean, if the heading does not say"),
    {
        "1-failed": N_("0 is suspended, 1 failed, 2 left-censored and 3 an interval, as in R"),
        "0-failed": N_("0 is failed, 1 suspended, −1 left-censored and 2 an interval (SurPyval)"),
        "2-failed": N_("1 is suspended and 2 failed, as in R"),
        "2-suspended": N_("1 is failed and 2 suspended"),
        "modes": N_("0 is suspended, and any other number is a failure mode"),
    },
)
_CODES = {
    "1-failed": {"0": "suspended", "1": "failed", "2": "left", "3": "interval"},
    "0-failed": {"0": "failed", "1": "suspended", "-1": "left", "2": "interval"},
    "2-failed": {"1": "suspended", "2": "failed"},
    "2-suspended": {"1": "failed", "2": "suspended"},
    "modes": {str(number): "failed" if number else "suspended" for number in range(100)},
}
UNCLEAR = "?"


def fitting_codes(texts: Sequence[str]) -> list[str]:
    """The sets of codes that explain all of the cells."""
    codes = {code(text) for text in texts if text}
    is_unusual = bool(codes - {"0", "1"})
    return [
        name
        for name, known in _CODES.items()
        if codes
        and codes <= set(known)
        # Codes that count from 0 do not explain a column of only 1 and 2.
        and (codes != {"1", "2"} or "0" not in known)
        and (name != "modes" or ("0" in codes and is_unusual))
    ]


class StateColumn:
    def __init__(
        self, table: SheetTable, key: str, rows: Sequence[SheetRow], answers: Answers
    ) -> None:
        self.key, self._column = key, table.columns[key]
        self._heading, self._where = table.heading(key), table.heading_cell(key)
        self.notices: list[Notice] = []
        self._texts = list({row.text(self._column) for row in rows})
        heading = normalised(self._heading)
        self._is_known = key in STATES and self._column in table.header.candidates.get(key, ())
        self._codes = legend(self._heading) or self._find_codes(heading, answers)
        # Beside T, the letter F is "false" and not "failed".
        self._has_t = any(text.upper() == "T" for text in self._texts)
        self._is_of_modes = bool(MODE.search(heading))
        self._has_sure = any(SURELY_SUSPENDED.search(normalised(text)) for text in self._texts)
        self._is_free_text = self._holds_free_text()
        read = self._free if self._is_free_text else self._plain
        self._states = {text: read(text) for text in self._texts}
        if self._is_free_text:
            spared = sorted(text or "—" for text in self._texts if read(text) == "suspended")
            cause = _("In “{heading}”, these were read as suspended, the rest as failed: {words}.")
            self._note(cause, words="; ".join(spared) or _("none"))

    def state(self, row: SheetRow) -> str | None:
        """None if the cell says nothing."""
        return self._states[row.text(self._column)]

    def _holds_free_text(self) -> bool:
        texts = [text for text in self._texts if text and code(text) is None]
        if self._is_of_modes:
            return any(says_yes(text) is None for text in texts)
        states = set(map(self._plain, texts))
        return not self._is_known and (UNCLEAR in states or (self._has_sure and len(states) == 1))

    def _note(self, cause: str, **words: str) -> None:
        text = cause.format(heading=self._heading, **words)
        self.notices.append(Notice(Severity.NOTE, located(self._where, text)))

    def _find_codes(self, heading: str, answers: Answers) -> dict[str, str]:
        if self.key == "left" or not (fitting := fitting_codes(self._texts)):
            return {}
        codes = {code(text) for text in self._texts if text}
        is_plain = codes <= {"0", "1"} and (self._is_known or self.key != "status")
        name = None if is_plain and STATE_CODES.key not in answers else STATE_CODES.answer(answers)
        if name is None and is_plain:
            if "0" in codes and self.key == "status":
                self._note(_("In “{heading}”, 1 was read as failed and 0 as suspended."))
            elif "0" in codes and self.key == "suspended":
                self._note(_("In “{heading}”, 1 was read as suspended and 0 as failed."))
            return {}
        if name is None and heading == "c" and "0-failed" in fitting:
            name = "0-failed"
            STATE_CODES.guessed(answers, name)
        if name is None:
            cause = _("What do the numbers in “{heading}” mean?").format(heading=self._heading)
            options = {each: _(STATE_CODES.options[each]) for each in fitting}
            raise STATE_CODES.question(located(self._where, cause), options)
        self._note(_("“{heading}” was read so: {codes}."), codes=_(STATE_CODES.options[name]))
        return _CODES[name]

    def _plain(self, text: str) -> str | None:
        if not text:
            return None
        if self._codes and (number := code(text)) is not None:
            return self._codes.get(number, UNCLEAR)
        is_so = False if self._has_t and text.upper() == "F" else says_yes(text)
        if is_so is None:
            return state_named(text) or UNCLEAR
        if self.key == "left":
            return "left" if is_so else None
        return "failed" if is_so != (self.key == "suspended") else "suspended"

    def _free(self, text: str) -> str | None:
        """Any word that does not say "suspended" names the way in which the item failed."""
        if is_nothing(text):
            if not self._has_sure:
                return "suspended" if self._is_of_modes else None
            return UNCLEAR if self._is_of_modes else "failed"
        if normalised(text) in ("left", "interval") or code(text) == "0":
            return UNCLEAR
        if self._has_sure and self._is_of_modes:
            return "suspended" if SURELY_SUSPENDED.search(normalised(text)) else "failed"
        return "suspended" if state_named(text) == "suspended" else "failed"
