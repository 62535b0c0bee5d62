"""What a drawing's holes are for, and the advice that they are not cut."""

from collections.abc import Collection, Sequence
from math import pi

import numpy as np

from camcad.data.outlines.found import Found
from camcad.geometry.tracing.region import Region


def on_axis(loop: Region, axis: complex) -> bool:
    """Whether a loop is round, keyway or flat aside, and has the axis for its centre."""
    return bool(loop.circle and abs(loop.circle[0] - axis) < 1e-3 * loop.circle[1])


def shaft_holes(holes: Sequence[Region]) -> list[Region]:
    """Those that might fit a square, hexagonal or splined shaft: compact, and one of a kind."""
    shaped = [hole for hole in holes if not hole.circle]
    areas = np.array([hole.area for hole in shaped])
    return [
        hole
        for hole in sorted(shaped, key=lambda hole: -hole.area)
        if hole.area > 0.35 * pi * np.abs(hole.polygon - hole.center).max() ** 2
        and np.count_nonzero(np.abs(areas - hole.area) < 1e-3 * hole.area) == 1
    ]


def uncopied(found: Found, axis: complex, scale: float, keys: Collection[str]) -> list[str]:
    """`keys` are those of bore and bolts that this kind of cam may have."""
    # A hub's circle is no hole, nor is a base circle that the outline runs along.
    loops = [h for h in found.holes if set(h.branches).isdisjoint(found.region.branches)]
    holes = [h for h in loops if not any(h.spans(o.middle) and h.surrounds(o) for o in loops)]
    if not holes:
        return []
    cures = []
    bores = [hole for hole in holes if on_axis(hole, axis)]
    if "bore" in keys and bores and (circle := bores[0].circle):
        cures.append(f"'bore: {2 * circle[1] * scale:.5g}' under 'cam' adds the bore")
        cures += ["'cam.keyway' adds a keyway"] * any(not bore.is_circle for bore in bores)
    if "bolts" in keys and any(hole.is_circle and hole not in bores for hole in holes):
        cures.append("'cam.bolts' adds a circle of holes")
    count = len(holes) - len(bores) + bool(bores)
    subject = "its hole is" if count == 1 else f"its {count} holes are"
    return [
        f"{subject} not copied to the cutting files; {', '.join(cures) or 'no key adds such holes'}"
    ]
