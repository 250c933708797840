"""The solder joints of a board, counted from its parts' pins."""

import re
from collections import Counter
from collections.abc import Sequence

from workbench.common.i18n import N_, _
from workbench.parts.handbook.kinds import NOT_COUNTED
from workbench.parts.part import Part
from workbench.parts.recognition.guesses import Guess

_REFLOW, _HAND = "connection_reflow", "connection_hand_solder"
_NAMES = {_REFLOW: N_("Solder joints, surface mount"), _HAND: N_("Solder joints, through-hole")}
_SURFACE = re.compile(r"sm[dt]", re.IGNORECASE)
_THROUGH_HOLE = re.compile(
    r"tht|pth|axial|radial|disc|dip|dil|to-?(?:92|126|220|247)|do-?(?:35|41|201)|pin_?h(?:ea)?d"
    r"|header|_p\d+\.\d+mm_(?:vertical|horizontal)|_rect_|led_d\d|млт|[сc]2-\d|[кk]50-",
    re.IGNORECASE,
)
_LEADED = ("capacitor_CK", "capacitor_CSR", "capacitor_CL", "capacitor_CQ", "resistor_RW")


def solder_joints(parts: Sequence[Part], guesses: Sequence[Guess | None]) -> list[Part]:
    """Rows to offer. There are none if the list already counts its joints."""
    joints: Counter[str] = Counter()
    unknown = 0
    for part, guess in zip(parts, guesses, strict=True):
        kind = part.kind or (guess.kind if guess else "")
        if kind in _NAMES:
            return []
        if kind == NOT_COUNTED or part.module is not None or not part.quantity:
            continue
        if guess is None or guess.pins is None:
            unknown += part.quantity
            continue
        text = f"{part.package} {part.name}"
        is_leaded = (kind in _LEADED or _THROUGH_HOLE.search(text)) and not _SURFACE.search(text)
        joints[_HAND if is_leaded else _REFLOW] += guess.pins * part.quantity
    description = _("Counted from the pins.")
    if unknown:
        left_out = _("Pieces left out, as their pins are not known: {count}.")
        description += " " + left_out.format(count=unknown)
    return [
        Part(_(name), joints[kind], kind=kind, certainty="likely", description=description)
        for kind, name in _NAMES.items()
        if joints[kind]
    ]
