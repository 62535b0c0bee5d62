"""Choosing a flank's spline: where it starts and ends, and the fewest knots that explain it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from math import radians
from operator import attrgetter

import numpy as np

from camcad.geometry.jet import Array
from camcad.motion.fitted.noise import acceleration_jumps
from camcad.motion.fitted.spline import Fit, Flank, fit_spline

_SPAN_COUNTS = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 26, 32, 48)
_SEARCHED_ROWS = 4_000
NARROWEST = radians(0.002)
_ROUNDS = 80
_JUMPS = 12
_CLEARLY = 6.0
_score = attrgetter("score")


def best_fit(flank: Flank, span: float) -> Fit:
    """The spline that best parts the motion from the noise. `span` is the cycle's."""
    every = len(flank.phi) // _SEARCHED_ROWS + 1
    sample = replace(flank, phi=flank.phi[::every], lift=flank.lift[::every])
    search = _Search(sample, span)
    fit = search.polished(_refined(sample, search.with_hidden_jumps(search.even())))
    return fit if every == 1 else fit_spline(flank, fit.knots)


class _Search:
    """`ranges` bound the places that slide: the two ends, and each jump in the acceleration."""

    def __init__(self, flank: Flank, span: float) -> None:
        self.flank = flank
        origin = float(flank.phi[0]) if flank.periodic else 0.0
        first = flank.before.ends if flank.before else (origin, origin)
        last = flank.after.begins if flank.after else (origin + span, origin + span)
        # Facing ranges overlap where only a row or two lie between the dwells.
        middle, gap = (first[1] + last[0]) / 2, (last[1] - first[0]) / 8
        first = first[0], max(first[0], min(first[1], middle - gap))
        last = min(last[1], max(last[0], middle + gap)), last[1]
        self.rows = np.count_nonzero((flank.phi > first[1]) & (flank.phi < last[0]))
        self.clarity = max(float(np.ptp(flank.lift)) / flank.noise, 400.0)
        # Over this width, a jump in acceleration can be rounded off by less than the noise.
        self.blend = max((last[0] - first[1]) / self.clarity**0.5, 4 * NARROWEST)
        jumps = np.array(acceleration_jumps(flank.phi, flank.lift, flank.noise))
        step = float(np.median(np.diff(flank.phi))) if len(jumps) else 0.0
        jumps = jumps[(jumps > first[1] + 2 * step) & (jumps < last[0] - 2 * step)]
        self.ranges = np.array([first, last, *((at - step, at + step) for at in jumps[:_JUMPS])])

    def even(self, most: int = _SPAN_COUNTS[-1]) -> Fit:
        """The best of evenly spread knots, tried in rising numbers, with gentle or abrupt ends."""
        fits: list[Fit] = []
        ways = [(False, True) if end else (False,) for end in (self.flank.before, self.flank.after)]
        places = dict.fromkeys(product(*ways), self.ranges.mean(axis=1))
        for count in _SPAN_COUNTS[2 if self.flank.periodic else 0 :]:
            tried = {
                abrupt: self._slid(partial(self._fit, count, abrupt), at)
                for abrupt, at in places.items()
            }
            fits.append(min((fit for fit, _ in tried.values()), key=_score))
            limit = np.inf if count < 4 else fits[-1].score * (1.1 if count > 6 else 2)
            places = {abrupt: at for abrupt, (fit, at) in tried.items() if fit.score <= limit}
            best = min(fits, key=_score)
            # The price of the knots alone will soon outweigh what is left to explain.
            hopeless = fits[-1].score - fits[-1].misfit + 0.85 * min(f.misfit for f in fits)
            settled = best.misfit < 2 * len(best.errors) and best not in fits[-3:]
            if settled or hopeless > best.score or count > self.rows + 1 or count >= most:
                break
        return best

    def with_hidden_jumps(self, fit: Fit) -> Fit:
        """Rounding hides a jump, which then shows as ripples. Try one where the jerk peaks."""
        best, known = fit, self.ranges
        for _ in range(2 if len(fit.knots) > 7 and self.clarity < 1e6 and self.rows > 40 else 0):
            start, end = fit.knots[[0, -1]]
            reach = (end - start) / 12
            at = np.linspace(start + 1.5 * reach, end - 1.5 * reach, 200)
            at = at[(np.abs(at[:, None] - self.ranges[2:].mean(axis=1)) > 2 * reach).all(axis=1)]
            if not len(at):
                break
            place = at[np.abs(fit.curve(at, 3)).argmax()]
            self.ranges = np.vstack([self.ranges, [place - reach, place + reach]])
            fit = self.even(min(len(best.knots), 8))
            if fit.score < best.score - _CLEARLY and _peak(fit) < 1.02 * _peak(best):
                best = fit
            if len(best.knots) < 10 or fit.score > 3 * best.score:
                break
        self.ranges = known
        return best

    def polished(self, fit: Fit) -> Fit:
        """Slide the ends once more, and drop the knot of an abrupt end that proves needless."""
        fits = [fit]
        close = np.abs(fit.knots[:, None] - fit.knots[[0, -1]]).min(axis=1) < 1.01 * self.blend
        for inner in (fit.knots[1:-1], fit.knots[~close]) if close.sum() > 2 else ():

            def between(ends: Array, inner: Array = inner) -> Fit:
                return self._between(ends[0], inner, ends[1])

            fits.append(self._slid(between, fit.knots[[0, -1]])[0])
        return min(fits, key=_score)

    def _fit(self, count: int, abrupt: tuple[bool, ...], places: Array) -> Fit:
        """Knots close to a jump, or to an abrupt end, let the acceleration change there in a
        moment and with no ripple."""
        start, end = places[:2]
        even = np.linspace(start, end, count + 1)[1:-1]
        even = even[(np.abs(even[:, None] - places[2:]) > (end - start) / count / 4).all(axis=1)]
        extra = np.array([start + self.blend, end - self.blend])[list(abrupt)]
        clusters = places[2:, None] + np.linspace(-0.5, 0.5, 4) * self.blend
        return self._between(start, np.sort(np.concatenate([even, extra, clusters.ravel()])), end)

    def _between(self, start: float, inner: Array, end: float) -> Fit:
        inner = inner[(inner > start) & (inner < end - NARROWEST)]
        inner = inner[np.diff(inner, prepend=start) > NARROWEST]
        return fit_spline(self.flank, np.concatenate([[start], inner, [end]]))

    def _slid(self, fitted: Callable[[Array], Fit], places: Array) -> tuple[Fit, Array]:
        """Move the places within their ranges, by Gauss-Newton steps, to where they fit best."""
        low, high = self.ranges[: len(places)].T
        nudges = np.diag(1e-4 * (high - low))[high - low > NARROWEST]
        fit, noise = fitted(places), self.flank.noise
        # No shift by a row or two mends a fit that is as far out as this.
        far = np.abs(fit.errors).max() > 1e4 * noise and len(fit.knots) < _SPAN_COUNTS[-1]
        for _ in range(0 if far or not len(nudges) else 5):
            slopes = np.array([fitted(places + n).errors - fit.errors for n in nudges]) / noise
            # The slight damping holds a place that the rows leave open.
            normal = slopes @ slopes.T + 1e-9 * np.eye(len(nudges))
            move = -np.linalg.lstsq(normal, slopes @ fit.errors / noise)[0] @ nudges
            for share in (1, 0.3):
                moved = np.clip(places + share * move, low, high)
                trial = fitted(moved)
                if (gain := fit.misfit - trial.misfit) > 0:
                    fit, places = trial, moved
                    break
            if gain < max(1, 0.1 * fit.misfit):
                break
        return fit, places


def _peak(fit: Fit) -> float:
    return float(np.abs(fit.curve(np.linspace(fit.knots[:-1], fit.knots[1:], 9), 2)).max())


def _refined(flank: Flank, fit: Fit) -> Fit:
    """Halve the spans that fit worst, for as long as it pays."""
    best, failures = fit, 0
    for _ in range(_ROUNDS):
        span = np.searchsorted(fit.knots[1:-1], flank.phi)
        excess = np.bincount(span, (fit.errors / flank.noise) ** 2 - 1, len(fit.knots) - 1)
        if failures > 2 or excess.max() < 8:
            break
        middles = (fit.knots[1:] + fit.knots[:-1]) / 2
        fit = fit_spline(flank, split(fit.knots, middles[excess > excess.max() / 3]))
        best, failures = (fit, 0) if fit.score < best.score else (best, failures + 1)
    return best


def split(knots: Array, angles: Array) -> Array:
    """Halve the spans that hold these angles, and their neighbours if much longer."""
    widths = np.diff(knots)
    chosen = np.zeros(len(widths), dtype=bool)
    chosen[np.searchsorted(knots[1:-1], angles)] = True
    beside = np.pad(np.where(chosen, widths, np.inf), 1, constant_values=np.inf)
    chosen |= widths > 1.5 * np.minimum(beside[2:], beside[:-2])
    chosen &= widths > 2 * NARROWEST
    return np.sort(np.concatenate([knots, (knots[:-1] + widths / 2)[chosen]]))
