"""The named multipliers of a base rate, as text: Kp = 0.4; Ke = 2."""

import re

from workbench.common.caches import plain_cache
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.numerals import format_exact, is_blank, mark_shown_by, parse_number
from workbench.parts.names import name_key

Factors = tuple[tuple[str, float], ...]

GREATEST_FACTOR = 1e6
# A comma parts two factors only where a name follows it; otherwise it is a decimal mark.
_BETWEEN = re.compile(r"[;\n]|(?<=\d),\s*(?=[^\W\d][^=;\n]*=)")
_KINDS = {
    "environment": ("πE piE PE ПЕ KE Kэ Kє Kenv", "environ|эксплуат|експлуат|середовищ"),
    "quality": ("πQ piQ PQ KQ Kпр Kя Kяк Kкач", "quality|качеств|якост|якіст|при[её]мк|прийман"),
}


@plain_cache(1024)
def factor_kind(name: str) -> str | None:
    """Whether the name is that of an "environment" or a "quality" factor."""
    bare = re.sub(r"[_.()]", "", name)
    keys = {name_key(word) for word in (bare, *bare.split())}
    for kind, (symbols, words) in _KINDS.items():
        if keys & set(map(name_key, symbols.split())) or re.search(words, name.casefold()):
            return kind
    return None


def parse_factors(text: str, mark: str | None = None) -> Factors:
    """A bare number is a factor with an empty name."""
    pairs = [piece.rpartition("=") for piece in _BETWEEN.split(text) if not is_blank(piece)]
    shown = {mark_shown_by(number) for _name, _sign, number in pairs} - {None}
    mark = shown.pop() if len(shown) == 1 else mark
    factors = []
    for name, sign, number in pairs:
        try:
            if "=" in name:
                raise InputError("")
            value = float(parse_number(number, mark))
        except InputError as error:
            hint = _("Write the factors like this: Kp = 0.4; Ke = 2")
            if sign and str(error):
                hint = str(error)
            message = _("“{text}” is not a factor. {cause}")
            piece = f"{name}{sign}{number}".strip()
            raise InputError(message.format(text=piece, cause=hint)) from None
        factors.append((" ".join(name.split()), value))
    check_factors(tuple(factors))
    return tuple(factors)


def check_factors(factors: Factors) -> None:
    seen = set()
    for name, value in factors:
        if not 0 < value <= GREATEST_FACTOR:
            text = _("A factor must be greater than 0 and at most a million: {factor}")
            raise InputError(text.format(factor=factors_text(((name, value),))))
        if name and name in seen:
            raise InputError(_("The factor “{name}” is given twice.").format(name=name))
        seen.add(name)


def factors_text(factors: Factors) -> str:
    """The text that `parse_factors` reads back, in any language."""
    return "; ".join(
        f"{name} = {_unambiguous(value)}" if name else _unambiguous(value)
        for name, value in factors
    )


def _unambiguous(value: float) -> str:
    # 1.125 could be taken for 1125 where the decimal mark is a comma; 1.1250 cannot.
    text = format_exact(value)
    return f"{text}0" if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text) else text
