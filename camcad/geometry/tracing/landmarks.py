"""Where a list of points stops being one smooth curve: corners, straight sides and joints."""

from collections.abc import Iterator
from itertools import pairwise
from math import radians, tau
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camcad.geometry.jet import Array
from camcad.geometry.plane import cross
from camcad.geometry.tracing.scatter import Scatter

DEGREE = 5
CORNER, BEND, JERK = 1, 2, 3
"""Kinds of joint, each the order of the lowest derivative that jumps there."""

_LONG, _LONG_AMONG_UNEVEN = 4, 25
"""An edge this many times as long as those about it is a straight side."""


class Landmarks(NamedTuple):
    """For each point, whether it is a corner; for the edge after it, whether that is straight."""

    corner: Array
    straight: Array
    lengths: Array
    """Of each edge, along the curve."""


def landmarks(points: Array, closed: bool, noise: float, sharp: float) -> Landmarks:
    """What the angles and spacing alone show. A turn over `sharp` radians is mostly a corner.

    An open list is treated as closed by a straight side, with a corner at each end.
    """
    edges = np.roll(points, -1) - points
    edges[-1] = edges[-1] or edges[-2]
    length, turn = np.abs(edges), np.angle(edges / np.roll(edges, 1))
    before, size = np.roll(length, 1), np.abs(turn)
    reach, doubt = (length + before) / 2, 7 * noise * (1 / length + 1 / before)
    bend = turn / reach

    # A nose that is sampled coarsely turns sharply too, but its neighbours lead up to it.
    led_up_to = np.zeros(len(points), dtype=bool)
    for other in (np.roll(turn, 1), np.roll(turn, -1)):
        led_up_to |= (other * turn > 0.3 * turn**2) & (np.abs(other) <= sharp)
    corner = (size > sharp + doubt) & (~led_up_to | (size > 2 * sharp))
    corner |= size > 4 * _median(np.abs(bend), 5, closed) * reach + doubt + radians(0.2)

    uneven = len(points) > 40 and np.quantile(np.abs(np.log(length / before)), 0.3) > 0.1
    straight = length > (_LONG_AMONG_UNEVEN if uneven else _LONG) * _median(length, 9, closed)
    arrives, leaves = np.roll(bend, 1), np.roll(bend, -1)
    # A few points missing from a curve leave a long edge that bends like its neighbours.
    runs_on, runs_in = (
        (np.abs(bend - np.roll(bend, way)) < np.abs(bend) / 2 + np.roll(doubt / reach, way) / 2)
        & (size < radians(10) + doubt)
        for way in (1, -1)
    )
    straight &= ~(runs_on & np.roll(runs_in, -1))
    follows = np.roll(straight, 1)
    tangent = np.where(straight, arrives * before, leaves * length) / 2
    kinked = np.abs(turn - tangent) > np.abs(tangent) / 2 + doubt
    beside = np.where(straight, np.roll(corner, 1), np.roll(corner, -1))
    corner = np.where(straight | follows, kinked | beside | (straight & follows), corner)
    corner[[0, -1]] |= not closed
    straight |= corner & np.roll(corner, -1)

    known = ~(corner | straight | np.roll(straight, 1))
    total, count = bend * known + np.roll(bend * known, -1), 1 * known + np.roll(known, -1)
    swept = np.clip(total / np.maximum(count, 1) * length, -1.5, 1.5)
    return Landmarks(corner, straight, length / np.sinc(swept / tau))


def untrimmed(points: Array, corner: Array) -> Array:
    """The points, with each corner that lies on a chord cut short moved out on to its curve."""
    moved, count = points.copy(), len(points)
    for k in np.flatnonzero(corner):
        for way in (1, -1):
            near = (k + way * np.arange(5)) % count
            if corner[near[1:4]].any():
                continue
            edges = np.diff(points[near])
            (short, whole, following, _), turns = np.abs(edges), np.angle(edges[1:] / edges[:-1])
            even = abs(following / whole - 1) < 0.01 and np.ptp(turns) < 0.02 * abs(turns[1])
            if even and short < 0.95 * whole:
                moved[k] -= 1j * edges[0] * turns[1] * (1 - short / whole) / 2
    return moved


def _median(values: Array, width: int, closed: bool) -> Array:
    if closed:
        padded = np.pad(values, width // 2, "wrap")
    else:
        padded = np.pad(values[:-1], (width // 2, width // 2 + 1), "reflect")
    return np.median(sliding_window_view(padded, width), axis=1)


class Run:
    """Points with no landmark among them, at distances `along` the curve."""

    def __init__(self, points: Array, along: Array, scatter: Scatter) -> None:
        self._points, self._along, self._scatter = points, along, scatter
        self._tangents = np.sign(np.gradient(points))

    def stretches(self) -> list[int]:
        """The ends of the longest stretches, one after another, that one polynomial each fits."""
        last, found = len(self._points) - 1, [0]

        def fits(end: int) -> bool:
            return self._scatter.explains(self._misses(slice(found[-1], end + 1), DEGREE), DEGREE)

        while found[-1] < last:
            good, step = min(found[-1] + DEGREE, last), 4
            while good < last and fits(min(good + step, last)):
                good, step = min(good + step, last), 2 * step
            while good < last and (step := step // 2):
                good += step * (good + step <= last and fits(good + step))
            found.append(good)
        return found

    def joints(self, stretches: list[int]) -> Iterator[tuple[float, int]]:
        """The place and kind of each joint. A stretch ends soon after it has passed one."""
        found = []
        for (start, end), (_, following) in pairwise(pairwise(stretches)):
            first = max(end - max(int(0.7 * (end - start)), 11), 0)
            last = min(end + max((following - end) // 2, 8), len(self._points) - 1)
            earliest = max(end - max((end - start) // 2, 6), first + 4)
            latest = min(end + 2, last - 4)
            if last - first >= 15 and earliest < latest:
                found += self._joint(slice(first, last + 1), self._along[earliest : latest + 1])
        taken: list[int] = []
        for _, place, kind in sorted(found):
            index = int(np.searchsorted(self._along, place))
            if all(abs(index - other) > DEGREE for other in taken):
                taken.append(index)
                yield place, kind

    def _joint(self, window: slice, places: Array) -> list[tuple[float, float, int]]:
        """The mildest joint that explains the window far better than a smooth curve does."""
        scatter, freedom = self._scatter, 2 * DEGREE
        best, found = self._misses(window, freedom - 1), []
        for kind in (JERK, BEND, CORNER):
            if scatter.explains(best, freedom):
                break
            place = self._best_place(window, places, kind)
            misses = self._misses(window, DEGREE, place, kind)
            gain = (best @ best) / (misses @ misses + 1e-300)
            enough, beyond_doubt = (1.5, 100) if scatter.explains(misses, freedom) else (30, 2000)
            if kind == CORNER:
                # At an end of the search, a corner may stand in for a milder joint just beyond.
                inner = (places[0] + places[1]) / 2 < place < (places[-2] + places[-1]) / 2
                if not ((inner and gain > beyond_doubt) or self._shows_corner(window, place)):
                    break
                enough = max(enough, 1 + 40 / (len(misses) - freedom))
            if gain > enough:
                found = [(float(np.mean(misses**2)), place, kind)]
            best = misses if gain > 1 else best
        return found

    def _shows_corner(self, window: slice, place: float) -> bool:
        """Whether the points turn here by more, or less, than the bends on both sides lead up to.

        A fit with a corner has the most freedom, so among few points it wins even on a smooth
        curve. Wider strides see through noise.
        """
        k = int(np.searchsorted(self._along, place))
        for stride in (1, 2, 4, 8, 16, 32):
            steps = stride * np.arange(4)
            near = np.append(k - 1 - steps[::-1], k + steps)
            if near[0] < window.start or near[-1] >= window.stop:
                break
            edges = np.diff(self._points[near])
            length, turn = np.abs(edges), np.angle(edges[1:] / edges[:-1])
            reach = (length[1:] + length[:-1]) / 2
            bend, span = turn / reach, reach[2:4].sum()
            beside, slope = bend[[1, 4]], (bend[[1, 4]] - bend[[0, 5]]) / length[[1, 5]]
            led_to = span * np.append(beside, beside + slope * (length[[2, 4]] + length[3] / 2))
            excess = max(turn[2:4].sum() - led_to.max(), led_to.min() - turn[2:4].sum())
            if excess > 8 * self._scatter.usual / length[[2, 4]].min() + np.ptp(led_to) / 4:
                return True
        return False

    def _best_place(self, window: slice, places: Array, kind: int) -> float:
        from scipy.optimize import minimize_scalar

        def badness(place: float) -> float:
            misses = self._misses(window, DEGREE, place, kind)
            return float(misses @ misses)

        trials = np.linspace(places[0], places[-1], 17)
        for _ in range(1 + (len(places) > 8)):
            k = int(np.argmin([badness(place) for place in trials]))
            low, high = trials[max(k - 1, 0)], trials[min(k + 1, len(trials) - 1)]
            trials = np.linspace(low, high, 9)
        # Searched as a share, since the method's precision is relative to its argument.
        share = minimize_scalar(
            lambda share: badness(low + share * (high - low)), bounds=(0, 1), method="bounded"
        ).x
        return float(low + share * (high - low))

    def _misses(self, window: slice, degree: int, place: float = 0.0, kind: int = 0) -> Array:
        """Across the curve, from a polynomial; with a `kind`, from two that join at `place`."""
        along, points = self._along[window], self._points[window]
        half = (along[-1] - along[0]) / 2
        basis = np.vander((along - along[0]) / half - 1, degree + 1)
        if kind:
            beyond = np.maximum(along - place, 0) / half
            basis = np.hstack([basis, beyond[:, None] ** np.arange(kind, degree + 1)])
        values = (points - points[0]).view(float).reshape(-1, 2)
        fitted = basis @ np.linalg.lstsq(basis, values, rcond=None)[0]
        return cross(self._tangents[window], (values - fitted).view(complex)[:, 0])
