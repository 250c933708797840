"""A reference row's label, as a list of terms in the reader's language."""

import re

from workbench.analyses.verification.setups import FIGURE
from workbench.common.i18n import N_, _
from workbench.common.numerals import decimal_mark, format_number

# Each pattern's figure, if it has one, goes into {number}.
_WORDS = {
    r"row (\d+)": N_("row {number}"),
    r"channel (\d+) h": N_("channel life {number} h"),
    r"service (\d+) h": N_("service time {number} h"),
    r"(\d+) dB": N_("rise of {number} dB"),
    r"ratio=(\S+)": N_("planned/repair {number}"),
    r"supply=(\S+)": N_("supply rate {number}"),
    r"(?:mean by )?threshold": N_("MTTF by threshold"),
    r"(?:mean by )?integral": N_("exact MTTF"),
    r"(?:module )?mean": N_("MTTF"),
    r"MTBF": N_("MTBF"),
    r"nested": N_("published approximation"),
    r"exact": N_("exact"),
    r"additive": N_("sum form"),
    r"product": N_("product form"),
    r"initial level dB": N_("initial level, dB"),
    r"failed fraction": N_("failed share"),
    r"spares(?: for the assigned life)?|modules to replace": N_("spares"),
    r"subarray": N_("subarray"),
    r"utilisation gain %": N_("gain in utilisation, %"),
    r"cost gain %": N_("gain in cost, %"),
    r"gain over the time-based plan at i=(\d+), %": N_(
        "gain over the time-based plan at failure {number}, %"
    ),
    r"period": N_("period"),
    r"receive\+transmit": N_("both arrays"),
    r"receive": N_("receive array"),
    r"transmit": N_("transmit array"),
    r"utilisation": N_("utilisation"),
    r"cost(?: per hour)?": N_("cost per hour"),
    r"availability": N_("availability"),
    r"survival": N_("PFO"),
    r"next failure": N_("next failure"),
    r"G_T": N_("gain in MTTF"),
    r"G_Q": N_("gain in failure probability"),
}
_SYMBOLS = {
    "half E, half DN": "½E+½DN",
    "T_gamma/T_channel": "Tγ/T",
    "T_gamma": "Tγ",
    "gamma": "γ",
    "rate=": "λ=",
    "shape": "β",
    "cv=": "ν=",
    "Ex": "E×",
    " of those": "×64/7",
}
_TERM = re.compile("|".join(f"(?:{pattern})(?![^ ,])" for pattern in _WORDS) + r"|[^ ,]+")


def row_label(at: str) -> str:
    for name, symbol in _SYMBOLS.items():
        at = at.replace(name, symbol)
    # A comma could not part terms that end in decimal commas.
    return "; ".join(_term(found[0]) for found in _TERM.finditer(at))


def _term(text: str) -> str:
    for pattern, words in _WORDS.items():
        if found := re.fullmatch(pattern, text):
            return _(words).format(number=format_number(float(found[1])) if found.groups() else "")
    return FIGURE.sub(lambda found: _figure(found[0]), text)


def _figure(text: str) -> str:
    return format_number(float(text)) if "e" in text else text.replace(".", decimal_mark())
