"""Holding a fitted flank within the tolerance, and above the base circle."""

import numpy as np

from camcad.geometry.jet import Array
from camcad.motion.fitted.knots import NARROWEST, split
from camcad.motion.fitted.spline import Fit, Flank, fit_spline


def within(flank: Flank, fit: Fit, tolerance: float, floor: float) -> Fit:
    """The fit, changed as little as need be; or the last attempt, if the limits cannot be met."""
    for _ in range(40):
        weights = np.ones(len(flank.phi))
        trial = fit = _above(flank, fit, weights, floor)
        # Leaning on the worst rows costs less smoothness than more knots would.
        for _ in range(25):
            excess = np.abs(trial.errors) / tolerance
            if excess.max() <= 1:
                return trial
            if excess.max() > 2:
                break
            weights = np.minimum(weights * np.maximum(excess / 0.97, 1) ** 3, 30)
            trial = _above(flank, fit_spline(flank, fit.knots, weights), weights, floor)
        errors = np.abs(fit.errors)
        missed = flank.phi[errors > max(tolerance, errors.max() / 8)]
        knots = split(_widened(flank, fit.knots, missed), missed)
        if np.array_equal(knots, fit.knots) or len(knots) > 8 * len(flank.phi) + 50:
            break
        fit = fit_spline(flank, knots)
    return fit


def _widened(flank: Flank, knots: Array, missed: Array) -> Array:
    """Take an end back to its dwell's outermost row, if rows near that end are missed."""
    knots = knots.copy()
    if flank.before and missed[0] < knots[1] + NARROWEST:
        knots[0] = min(knots[0], flank.before.holds[1])
    if flank.after and missed[-1] > knots[-2] - NARROWEST:
        knots[-1] = max(knots[-1], flank.after.holds[0])
    return knots


def _above(flank: Flank, fit: Fit, weights: Array, floor: float) -> Fit:
    """Lift each trough that dips below the floor onto it."""
    held = np.zeros((0, 2))
    slack = 1e-6 * flank.noise + 1e-13 * float(np.abs(flank.lift).max())
    for _ in range(12):
        if fit.curve.c.min() >= floor:
            break
        at = _troughs(fit)
        depth = floor - fit.curve(at)
        if not (depth > slack).any():
            break
        at = at[depth > slack]
        held = np.vstack([held, np.column_stack([at, np.full(len(at), floor + flank.noise / 50)])])
        fit = fit_spline(flank, fit.knots, weights, held)
    return fit


def _troughs(fit: Fit) -> Array:
    """The angles of the curve's lowest points, its ends included."""
    at = np.interp(np.arange(16 * len(fit.knots) - 15) / 16, range(len(fit.knots)), fit.knots)
    slope = fit.curve(at, 1)
    turns = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
    low, high = at[turns], at[turns + 1]
    for _ in range(25):
        middle = (low + high) / 2
        falling = fit.curve(middle, 1) < 0
        low, high = np.where(falling, middle, low), np.where(falling, high, middle)
    return np.append(low, at[[0, -1]])
