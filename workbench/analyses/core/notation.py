r"""The small TeX-like notation of formulas, parsed once for every output.

It has groups `{…}`, `_` and `^`, `\frac{a}{b}`, `\sqrt{a}`, `\hat{a}`, `\bar{a}` and `\text{…}`.
All else, Greek letters and ∑ ∏ ∫ included, is written as itself.
"""

import html
import re
from dataclasses import dataclass

from workbench.common.numerals import format_number


@dataclass(frozen=True)
class Command:
    name: str
    arguments: tuple["Row", ...]


@dataclass(frozen=True)
class Scripted:
    base: "Node"
    below: "Row" = ()
    above: "Row" = ()


Node = str | Command | Scripted
Row = tuple[Node, ...]

_ARGUMENT_COUNTS = {"frac": 2, "sqrt": 1, "hat": 1, "bar": 1, "text": 1}
_ACCENTS = {"hat": "\N{COMBINING CIRCUMFLEX ACCENT}", "bar": "\N{COMBINING MACRON}"}
# The symbols that may stand in a sentence or a label, whose other underscores are the user's own.
SYMBOLS_IN_TEXT = re.compile(r"\b(m_[GS])\b")
_TOKEN = re.compile(r"\\[a-z]+|.", re.DOTALL)


def number(value: float | None, digits: int = 5) -> str:
    """A number to put into a formula, with enough digits for a checker to redo the sum."""
    text = format_number(value, digits=digits)
    return f"({text})" if "−" in text[1:] else text


def words(text: str) -> str:
    """Upright text inside a formula. It may be the user's own, so it is stripped of markup."""
    return r"\text{" + re.sub(r"[\\{}_^]", " ", text) + "}"


def with_one_stop(text: str) -> str:
    """A unit such as "шт." may end a sentence, and then serves as its full stop."""
    return re.sub(r"(?<=[^\W\d])\.\.(?!\.)", ".", text)


def parse(source: str) -> Row:
    tokens = _TOKEN.findall(source)[::-1]
    row = _row(tokens)
    if tokens:
        raise ValueError(f"unbalanced braces in {source!r}")
    return row


def _row(tokens: list[str]) -> Row:
    nodes: list[Node] = []
    while tokens and tokens[-1] != "}":
        if tokens[-1] not in ("_", "^"):
            nodes += _argument(tokens)
            continue
        is_below = tokens.pop() == "_"
        script, last = _argument(tokens), nodes.pop()
        held = last if isinstance(last, Scripted) else Scripted(last)
        below, above = (script, held.above) if is_below else (held.below, script)
        nodes.append(Scripted(held.base, below, above))
    return tuple(nodes)


def _argument(tokens: list[str]) -> Row:
    token = tokens.pop()
    if token == "{":
        row = _row(tokens)
        tokens.pop()
        return row
    if token.startswith("\\"):
        name = token[1:]
        return (Command(name, tuple(_argument(tokens) for _ in range(_ARGUMENT_COUNTS[name]))),)
    return (token,)


def as_text(source: str) -> str:
    return _linear(parse(source), rich=False)


def as_html(source: str) -> str:
    return _linear(parse(source), rich=True)


def sentence_as_html(text: str) -> str:
    return SYMBOLS_IN_TEXT.sub(lambda found: as_html(found[0]), html.escape(text))


def _linear(row: Row, rich: bool) -> str:
    return "".join(_linear_node(node, rich) for node in row)


def _linear_node(node: Node, rich: bool) -> str:
    if isinstance(node, str):
        return html.escape(node) if rich else node
    if isinstance(node, Scripted):
        text = _linear_node(node.base, rich)
        for script, tag, sign in ((node.below, "sub", "_"), (node.above, "sup", "^")):
            if script and rich:
                text += f"<{tag}>{_linear(script, rich)}</{tag}>"
            elif script:
                text += sign + _bracketed(script, rich)
        return text
    first = node.arguments[0]
    if node.name == "frac":
        return f"{_bracketed(first, rich)}/{_bracketed(node.arguments[1], rich)}"
    if node.name == "sqrt":
        return "√" + _bracketed(first, rich)
    return _linear(first, rich) + _ACCENTS.get(node.name, "")


def _bracketed(row: Row, rich: bool) -> str:
    text = _linear(row, rich)
    is_fraction = any(isinstance(node, Command) and node.name == "frac" for node in row)
    is_single = (len(row) == 1 and not is_fraction) or re.fullmatch(
        r"[\d.,\N{NO-BREAK SPACE}]+|[a-z]+|\w\(\w\)", text
    )
    return text if is_single else f"({text})"
