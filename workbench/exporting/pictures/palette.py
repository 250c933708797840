"""The colours of exported charts, as hexadecimal RGB. Colour-blind readers can tell them apart."""

_CURVES = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000")
GUIDE, GRID = "707070", "E0E0E0"
# From light to dark, so that a heat map reads in black and white too.
HEAT = ("FFF7D6", "7CC4BE", "24508F")


def colour_of(look: int) -> str:
    return _CURVES[look % len(_CURVES)]
