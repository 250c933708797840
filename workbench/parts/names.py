"""When two spellings name the same part."""

import re
import unicodedata

# Names of Soviet and Ukrainian parts are typed in either alphabet, often within one word.
_TO_LATIN = str.maketrans("АВЕЁКМНОРСТУХІЇ−–—‐‑,Μ", "ABEEKMHOPCTYXII-----.U")


def name_key(name: str) -> str:
    """Equal for names that differ only in case, spacing, dashes, marks or look-alike letters."""
    letters = unicodedata.normalize("NFKC", name).upper().translate(_TO_LATIN)
    # A comma between words goes; the one in 1,5 stays, as a point.
    return re.sub(r"\s+|(?<!\d)\.|\.(?!\d)", "", letters)
