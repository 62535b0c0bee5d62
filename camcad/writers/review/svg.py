"""What the page, its plots and the thumbnail share: SVG paths, and a user's text made plain."""

import re
from collections.abc import Iterable

from camcad.geometry.jet import Array


def path_data(lines: Iterable[Array], decimals: int) -> str:
    """The `d` of a path through each array of points. A line that ends at its start is closed."""
    parts = []
    for line in lines:
        pairs = [f"{p.real:.12g} {p.imag:.12g}" for p in (line.round(decimals) + 0j).tolist()]
        if len(pairs) > 2 and pairs[0] == pairs[-1]:
            parts.append(f"M{' '.join(pairs[:-1])}Z")
        elif pairs:
            # A lone point is a line of no length, which shows as a dot.
            parts.append("M" + " ".join(pairs * (1 + (len(pairs) == 1))))
    return "".join(parts)


def printable(text: str) -> str:
    """Text without the control characters that XML forbids. Line ends stay."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)
