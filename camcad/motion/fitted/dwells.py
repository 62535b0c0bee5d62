"""Finding the rows of a lift table in which the follower may stand still."""

from collections import deque
from dataclasses import dataclass, replace
from math import radians

import numpy as np

from camcad.geometry.jet import Array

_WIDE = 8
"""A second band, this many times wider, shows how quickly the motion leaves a level."""

_PLAIN = radians(25)
"""Two equal rows that are further apart than this mean a dwell, even in a coarse table."""


@dataclass(frozen=True)
class Dwell:
    """Rounding and noise hide where a dwell begins and ends, so each has a range of angles.

    `holds` are the angles of its first and last rows. One that is not `certain` may be just the
    crest of a lobe.
    """

    level: float
    holds: tuple[float, float]
    begins: tuple[float, float]
    ends: tuple[float, float]
    certain: bool

    @property
    def middle(self) -> float:
        return sum(self.holds) / 2

    def shifted(self, by: float) -> "Dwell":
        holds, begins, ends = ((a + by, b + by) for a, b in (self.holds, self.begins, self.ends))
        return replace(self, holds=holds, begins=begins, ends=ends)


def find_dwells(phi: Array, lift: Array, band: float) -> list[Dwell]:
    """The dwells in order. Every row of one lies within `band` of its level."""
    ends = _run_ends(lift, 2 * band)
    starts = np.flatnonzero((ends > np.arange(len(phi))) & (np.diff(ends, prepend=-1) > 0))
    free = np.ones(len(phi), dtype=bool)
    dwells = []
    for start in starts[np.argsort(phi[starts] - phi[ends[starts]], kind="stable")]:
        rows = slice(start, ends[start] + 1)
        if not (free[start] and free[ends[start]]) or phi[start] == phi[ends[start]]:
            continue
        level, seed = _level(phi[rows], lift[rows], band)
        first, last = _run_about(lift, start + seed, level, band)
        if phi[last] > phi[first] and free[first : last + 1].all():
            free[first : last + 1] = False
            if dwell := _judged(phi, lift, first, last, level, band):
                dwells.append(dwell)
    return sorted(dwells, key=lambda dwell: dwell.middle)


def _run_ends(lift: Array, spread: float) -> Array:
    """For each row, the last one up to which the lifts stay within `spread` of each other."""
    values, ends, end = lift.tolist(), [], len(lift) - 1
    highs: deque[int] = deque()
    lows: deque[int] = deque()
    for row in range(end, -1, -1):
        for queue, sign in ((highs, 1), (lows, -1)):
            while queue and sign * values[queue[-1]] <= sign * values[row]:
                queue.pop()
            queue.append(row)
        while values[highs[0]] - values[lows[0]] > spread:
            end = (highs if highs[0] > lows[0] else lows).popleft() - 1
        ends.append(end)
    return np.array(ends[::-1])


def _level(phi: Array, lift: Array, band: float) -> tuple[float, int]:
    """The level of a run, from its middle third, and the row there that is nearest to it."""
    margin = (phi[-1] - phi[0]) / 3
    first = int(np.searchsorted(phi, phi[0] + margin, "right")) - 1
    inner = lift[first : np.searchsorted(phi, phi[-1] - margin) + 1]
    level = float(np.median(inner))
    if np.mean(inner == level) < 0.6:
        level = float(inner.mean())
    if abs(level) < band / len(inner) ** 0.5 and np.abs(inner).max() <= band:
        level = 0.0
    return level, first + int(np.abs(inner - level).argmin())


def _run_about(lift: Array, row: int, level: float, band: float) -> tuple[int, int]:
    """The first and last of the rows about this one that stay within `band` of `level`."""

    def length(values: Array) -> int:
        count = 16
        while not (outside := np.abs(values[:count] - level) > band).any() and count < len(values):
            count *= 4
        return int(outside.argmax()) if outside.any() else len(values)

    return row - max(length(lift[row::-1]) - 1, 0), row + max(length(lift[row:]) - 1, 0)


def _judged(
    phi: Array, lift: Array, first: int, last: int, level: float, band: float
) -> Dwell | None:
    def at(row: int) -> float:
        return float(phi[np.clip(row, 0, len(phi) - 1)])

    before, after = _run_about(lift, first, level, _WIDE * band)
    width, middle = at(last) - at(first), (at(last) + at(first)) / 2
    lead, trail = at(first) - at(before), at(after) - at(last)
    step = max(at(first) - at(first - 1), at(last + 1) - at(last))
    # The wide band is 8 times as long on a ramp, 2.8 on a crest, and hardly longer on a dwell.
    if lead + trail > 2.5 * width:
        return None
    sides = lift[[max(first - 1, 0), min(last + 1, len(lift) - 1)]] - level
    if sides.prod() < 0 and width < (1.5 if lead + trail else 0.9) * step:
        return None
    return Dwell(
        level,
        (at(first), at(last)),
        (at(first - 1), min(at(first) + 3 * lead + min(step, width) / 2, middle)),
        (max(at(last) - 3 * trail - min(step, width) / 2, middle), at(last + 1)),
        certain=width > 2 * (lead + trail) + min(1.5 * step, _PLAIN),
    )
