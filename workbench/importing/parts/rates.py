"""Rates given as a base rate times factor columns, and the sheet's own products as checks."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal

from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.numerals import format_quantity
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.numbers import CellNumber, Reading
from workbench.importing.tables.table import SheetTable
from workbench.parts.part import Part

FACTOR = "factor:"  # begins the key of a factor's column; its name follows
_SYMBOL = r"(?:[kк]|π|pi) ?(?!ол\b|іл\b|од\b|ey\b|it\b|ind\b|ns?\b)[^\W_]{1,3}\.?|π|[αaа]\d?[iіj]?"
_SYMBOL += r"|[kк] ?(?:корп|попр|[^\W\d]\.[^\W\d]\.?)"
# What may follow a symbol: a footnote's mark, a formula, or words in brackets.
_AFTER_SYMBOL = re.compile(r"\s*(?:\*+|[¹²³⁴]⁾|=.*|\([^()]*\))$")
_FACTOR_WORD = re.compile(r"factor|multiplier|\bко[еэ]ф")
_OTHER_FACTOR = re.compile(
    r"form factor|dissipation|\bq factor|готовн|підсил|усил|температурн\w+ ко"
)
_PRODUCT_OF_FACTORS = re.compile(
    r"сумм?арн|загальн|\bобщ|результ|добут|произвед|total|overall|product|[σ∑]|\w ?· ?[kкπ]"
)
LOAD_SYMBOL = re.compile(r"[kк] ?н\.?")
# Factors are printed to two or three digits, while the sheet multiplied the unrounded ones.
ROUNDING_OF_FACTORS = 0.02


def factor_columns(table: SheetTable) -> dict[str, int]:
    """The unread columns that are headed like factors, if there is a base rate to multiply."""
    found: dict[str, int] = {}
    if "base_rate" not in table.columns:
        return found
    for column, heading in sorted(table.header.headings.items()):
        name = factor_name(heading) or factor_name(table.header.rows[-1].text(column))
        if name and column not in table.columns.values():
            key = FACTOR + name
            found[f"{key} ({column + 1})" if key in found else key] = column
    # A column with the product of the others must not multiply a second time.
    single = {
        key: column
        for key, column in found.items()
        if not _PRODUCT_OF_FACTORS.search(normalised(table.header.headings[column]))
    }
    return single if len(single) > 1 else found


def factor_name(heading: str) -> str | None:
    text = normalised(heading)
    if re.fullmatch(_SYMBOL, text):
        return heading
    bare = _AFTER_SYMBOL.sub("", heading)
    # "K = Kp·Ke" is the product of other columns, and must not multiply a second time.
    if re.fullmatch(_SYMBOL, normalised(bare)) and not re.search("[=(].*[·*×]", heading):
        return bare
    if not _FACTOR_WORD.search(text) or _OTHER_FACTOR.search(text):
        return None
    last = heading.split()[-1].strip("(),")
    return last if re.fullmatch(_SYMBOL, normalised(last)) else re.sub("[=;]", " ", heading)


def load_among_factors(
    figures: dict[str, list[Reading]], scales: dict[str, Decimal]
) -> tuple[str | None, bool | None]:
    """Кн may be a multiplier or the electrical load. Its key, and whether the rates show a load."""
    factors = [key for key in figures if key.startswith(FACTOR)]
    key = next((k for k in factors if LOAD_SYMBOL.fullmatch(normalised(k[len(FACTOR) :]))), None)
    votes = 0
    for row, rate in enumerate(figures.get("rate", ()) if key else ()):
        base = figures["base_rate"][row]
        if isinstance(rate, CellNumber) and isinstance(base, CellNumber):
            known = {k: f.number for k in factors if isinstance(f := figures[k][row], CellNumber)}
            for sign, left_out in ((1, key), (-1, None)):
                product = base.number * math.prod(v for k, v in known.items() if k != left_out)
                votes += sign * _agrees(rate, scales["rate"], float(product * scales["base_rate"]))
    return key, votes > 0 if votes else None


def product_warnings(
    part: Part, stated: dict[str, Reading], scales: dict[str, Decimal]
) -> Iterator[tuple[str, str]]:
    """`stated` holds the row's figures as the sheet printed them."""
    product = None
    if part.base_rate is not None:
        product = part.base_rate * math.prod(value for _name, value in part.factors)
    rate = product if part.rate is None else part.rate
    checks = []
    if product is not None and part.factors:
        text = _("The base rate times the factors is {found}, not {stated}. The stated rate holds.")
        checks.append(("rate", product, text))
    if rate is not None and part.quantity is not None:
        text = _("The quantity times the rate is {found}, not {stated}. This cell was not used.")
        checks.append(("total_rate", rate * part.quantity, text))
    for key, found, text in checks:
        figure = stated.get(key)
        if isinstance(figure, CellNumber) and not _agrees(figure, scales[key], found):
            yield (
                key,
                text.format(
                    found=format_quantity(found, PER_MILLION_HOURS),
                    stated=format_quantity(float(figure.number * scales[key]), PER_MILLION_HOURS),
                ),
            )


def _agrees(figure: CellNumber, scale: Decimal, value: float) -> bool:
    # A workbook keeps no trailing zeros, so 1 may have been 1.00: rounding excuses a tenth at most.
    rounding = min(half_digit(figure.number) * float(scale), value / 10)
    return abs(float(figure.number * scale) - value) <= rounding + ROUNDING_OF_FACTORS * value


def half_digit(figure: Decimal) -> float:
    """How far rounding to its last printed digit may have moved the figure."""
    return 10.0 ** int(figure.as_tuple().exponent) / 2
