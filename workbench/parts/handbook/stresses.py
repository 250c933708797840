"""A row's inputs to its handbook model, as text: pins = 48; package = nonhermetic."""

import re
from collections.abc import Mapping

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.numerals import is_blank, parse_number
from workbench.parts.factors import factors_text

PLACE = ("stresses",)
# A comma parts two inputs only where a name follows it; otherwise it is a decimal mark.
_BETWEEN = re.compile(r"[;\n]|,\s*(?=[^\W\d]\w*\s*=)")
_WORD = re.compile(r"[^\W\d][\w-]*|\dP[SD]T", re.IGNORECASE)
# Most numbers are such that no language reads them in another way.
_PLAIN = re.compile(r"[0-9]{1,12}(\.[0-9]{1,2})?|0\.[0-9]{1,12}")


def parse_stresses(text: str) -> dict[str, float | str]:
    stresses: dict[str, float | str] = {}
    for piece in _BETWEEN.split(text):
        name, _sign, value = piece.partition("=")
        name, value = name.strip(), value.strip()
        if not name or not value or "=" in value:
            if is_blank(piece):
                continue
            message = _("“{text}” is not an input. Write them like this: pins = 48; years = 1")
            raise InputError(message.format(text=piece.strip()), PLACE)
        if name in stresses:
            raise given_twice(name)
        stresses[name] = _value(name, value)
    return stresses


def given_twice(name: str) -> InputError:
    return InputError(_("The input “{name}” is given twice.").format(name=name), PLACE)


def _value(name: str, text: str) -> float | str:
    if _PLAIN.fullmatch(text):
        return float(text)
    if _WORD.fullmatch(text):
        return text
    try:
        return float(parse_number(text))
    except InputError as error:
        raise InputError(_("{where}: {problem}").format(where=name, problem=error), PLACE) from None


def stresses_text(stresses: Mapping[str, float | str]) -> str:
    """The text that `parse_stresses` reads back, in any language."""
    return "; ".join(
        f"{name} = {value}" if isinstance(value, str) else factors_text(((name, value),))
        for name, value in stresses.items()
    )
