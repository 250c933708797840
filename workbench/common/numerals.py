"""Numbers as people type and read them."""

import math
import re
from decimal import Decimal

from workbench.common.errors import InputError
from workbench.common.i18n import _, current_language
from workbench.common.measures import PERCENT, PLAIN, Measure

NO_VALUE = "—"
# A space groups thousands in every language: a comma would read as a decimal mark when typed back.
INTERVAL_SIGN = "\N{NO-BREAK SPACE}…\N{NO-BREAK SPACE}"
_GROUP = "\N{NO-BREAK SPACE}"
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_TO_SUPERSCRIPT = str.maketrans("0123456789-+", _SUPERSCRIPTS)
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "0123456789-+")
_DASHES = str.maketrans("−–—", "---")
_LARGEST_EXPONENT = 100
_LEAST_SHORTFALL_SPELT_OUT = 1e-9  # a longer row of nines cannot be read

_NUMBER = re.compile(
    rf"""(?P<sign>[-+]?)\s*(?:
        (?:(?P<factor>[\d.,]+)\s*[·*×xх∙⋅•]\s*)?10\s*
            (?:\^\s*\(?(?P<caret>[-+]?\d{{1,4}})\)?|(?P<raised>[{_SUPERSCRIPTS}]{{1,4}}))
        |(?P<digits>[\d.,][\d.,\s'’]*?)(?:\s*[eEеЕ](?P<exponent>[-+]?\d{{1,4}}))?
    )""",
    re.VERBOSE,
)
_COULD_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def decimal_mark() -> str:
    return "." if current_language() == "en" else ","


def is_blank(text: str) -> bool:
    """Empty, or the dash that stands for "none" in a table."""
    return text.strip().translate(_DASHES) in ("", "-", "--")


def mark_shown_by(text: str) -> str | None:
    """The decimal mark that this text proves its writer uses, if it is a number and proves one."""
    found = _NUMBER.fullmatch(text.strip().translate(_DASHES))
    digits = found and (found["digits"] or found["factor"])
    if not digits or _COULD_BE_THOUSANDS.fullmatch(digits):
        return None
    last = re.search(r"[.,](?=\d*$)", digits)
    return last[0] if last and digits.count(last[0]) == 1 else None


def parse_number(text: str, mark: str | None = None) -> Decimal:
    """Read 1 200,5 or 1.2e-7 or 0,12·10⁻⁶.

    Either decimal mark is taken. Only a number like 1,200 can mean two things: it is read as a
    decimal when it has the writer's `mark` (by default the language's), and refused otherwise.
    """
    typed = text.strip()
    found = _NUMBER.fullmatch(typed.translate(_DASHES))
    refusal = InputError(_("“{text}” is not a number.").format(text=typed))
    if not found:
        raise refusal
    digits = (found["digits"] or found["factor"] or "1").strip()
    exponent = found["exponent"] or found["caret"] or found["raised"] or ""
    if not exponent and _COULD_BE_THOUSANDS.fullmatch(digits):
        _refuse_if_ambiguous(digits, mark or decimal_mark())
    plain = _without_groups(digits)
    power = exponent.translate(_FROM_SUPERSCRIPT) or "0"
    if plain is None or not re.fullmatch(r"[-+]?\d+", power):
        raise refusal
    number = Decimal(f"{found['sign']}{plain}e{power}")
    if number and abs(number.adjusted()) > _LARGEST_EXPONENT:
        raise InputError(_("“{text}” is too large or too small to use.").format(text=typed))
    return number


def _refuse_if_ambiguous(digits: str, mark: str) -> None:
    if mark not in digits:
        whole = re.sub(r"[.,]", "", digits)
        raise InputError(
            _("“{text}” can be read in two ways. Write {whole} or {fraction}.").format(
                text=digits, whole=whole, fraction=re.sub(r"[.,]", mark, digits)
            )
        )


def _without_groups(digits: str) -> str | None:
    """The digits with a decimal point and no thousands separators; None if they are malformed."""
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(r"([1-9]\d{0,2}([\s'’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?", digits)
    if not grouped:
        return None
    return re.sub(r"\D", "", grouped[1]) + "." + (grouped[3] or "")


def format_exact(stored: float | None, measure: Measure = PLAIN) -> str:
    """An input as it goes into an editor or the clipboard: every digit, and no grouping."""
    if stored is None:
        return ""
    return f"{measure.shown(stored):.15g}".replace(".", decimal_mark())


def format_number(stored: float | None, measure: Measure = PLAIN, digits: int = 4) -> str:
    """A result, rounded to `digits` significant digits but never short of its whole part."""
    if stored is None or math.isnan(stored):
        return NO_VALUE
    if math.isinf(stored):
        return "∞" if stored > 0 else "−∞"
    number = measure.shown(stored)
    size = abs(number)
    if size == 0:
        return "0"
    if 1e-15 < 1 - number < _LEAST_SHORTFALL_SPELT_OUT:
        return f"1{_GROUP}−{_GROUP}{format_number(1 - number, digits=2)}"
    if not 1e-4 <= size < 1e10:
        mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
        text = f"{_trimmed(mantissa)}·10{str(int(exponent)).translate(_TO_SUPERSCRIPT)}"
    else:
        decimals = max(0, digits - 1 - math.floor(math.log10(size)))
        share = size / 100 if measure is PERCENT else size
        if 0.99 < share < 1:
            # A probability close to one is told by its shortfall, and must not round to 1.
            decimals = min(11, max(decimals, 1 - math.floor(math.log10(size / share - size))))
        text = _trimmed(_fixed(number, decimals))
    return _localised(text)


def format_with_error(
    stored: float, error: float, measure: Measure = PLAIN, is_probability: bool = False
) -> str:
    """Both figures to the same decimal place: that of the error's second digit.

    Where ± would take a probability past 0 or 1, the interval's ends are written instead.
    """
    number, spread, whole = (measure.shown(each) for each in (stored, error, 1.0))
    is_tiny = max(abs(number), spread) < 1e-4
    is_fixed = 1e-10 <= spread < 1e10 and abs(number) < 1e10 and not is_tiny
    decimals = max(0, 1 - math.floor(math.log10(spread))) if is_fixed else None

    def written(figure: float, digits: int = 4) -> str:
        if decimals is None:
            return format_number(figure, digits=digits)
        return _localised(_fixed(figure, decimals))

    # Two figures that are both rounded up can pass 1 although the true ones do not.
    rounded = 0 if decimals is None else round(number, decimals) + round(spread, decimals)
    if is_probability and (spread > number or max(number + spread, round(rounded, 12)) > whole):
        low = written(number - spread) if spread < number else "0"
        high = written(number + spread) if number + spread < whole else format_number(whole)
        return f"{written(number)} ({low}{INTERVAL_SIGN}{high})"
    return f"{written(number)} ± {written(spread, 2)}"


def _fixed(number: float, decimals: int) -> str:
    return f"{number:z{',' if abs(number) >= 1e4 else ''}.{decimals}f}"


def _localised(text: str) -> str:
    return text.replace(",", _GROUP).replace(".", decimal_mark()).replace("-", "−")


def format_quantity(stored: float | None, measure: Measure, digits: int = 4) -> str:
    """A result with its unit."""
    text = format_number(stored, measure, digits)
    if not measure.symbol or text == NO_VALUE:
        return text
    if not measure.symbol.startswith("10"):
        return f"{text}{_GROUP}{measure.label}"
    if text[-1].isdecimal() and text != "0":
        return f"{text}·{measure.label}"
    # Two powers of ten in one figure would be hard to read.
    return format_quantity(stored, Measure(measure.base), digits)


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
