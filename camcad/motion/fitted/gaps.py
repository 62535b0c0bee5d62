"""What a lift table means where it has no rows."""

from dataclasses import replace
from math import degrees, radians

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.jet import Array
from camcad.motion.fitted.fit import Rows

_LONG = radians(20)
_STEPS = 4
"""A gap is longer than _LONG, and than this many of the steps beside it."""
_SHUT = 0.02
"""The share of the stroke below which a lobe's last row counts as nearly shut."""


def with_gaps_filled(rows: Rows, tolerance: float) -> Rows:
    """Add rows where the follower must be at rest. Refuse a gap in which it may do anything."""
    phi, first = np.unique(rows.phi, return_index=True)
    lift = rows.lift[first]
    shut = _SHUT * float(np.ptp(lift))
    added: list[tuple[float, float]] = []
    if rows.closed:
        turns, index = np.divmod(np.arange(-1, len(phi) + 2), len(phi))
        phi, lift = phi[index] + rows.span * turns, lift[index]
    else:
        added += _at_end(phi, lift, 0.0, tolerance, shut)
        added += _at_end(phi[::-1], lift[::-1], rows.span, tolerance, shut)
    steps = np.diff(phi)
    beside = np.maximum(steps[:-2], steps[2:])
    for k in 1 + np.flatnonzero(steps[1:-1] > np.maximum(_LONG, _STEPS * beside)):
        ends = lift[k : k + 2]
        if np.abs(ends).max() <= shut and ends.any():
            for edge, inner in ((k, k - 1), (k + 1, k + 2)):
                added += _closing(phi[[edge, inner]], lift[[edge, inner]], steps[k])
        elif np.ptp(ends) > 2 * tolerance:
            raise _unknown(phi[k], phi[k + 1] % rows.span or rows.span, ends)
    if not added:
        return rows
    angles, lifts = np.array(added).T
    phi = np.append(rows.phi, angles % rows.span if rows.closed else angles)
    order = np.argsort(phi, kind="stable")
    return replace(rows, phi=phi[order], lift=np.append(rows.lift, lifts)[order])


def _closing(phi: Array, lift: Array, gap: float) -> list[tuple[float, float]]:
    """A row of no lift beyond a lobe's last one, about where a cubic would come to rest."""
    if not lift[0]:
        return []
    step, fall = phi[0] - phi[1], abs(lift[1]) - abs(lift[0])
    count = np.clip(3 * abs(lift[0]) / fall, 2, 20) if fall > 0 else 6
    return [(phi[0] + np.clip(count * step, -gap / 3, gap / 3), 0.0)]


def _at_end(
    phi: Array, lift: Array, end: float, tolerance: float, shut: float
) -> list[tuple[float, float]]:
    """The rows run inward from an end of an open stroke."""
    gap = abs(phi[0] - end)
    if gap <= 1.5 * abs(phi[1] - phi[0]):
        return []
    if abs(lift[0]) <= shut:
        return [*_closing(phi[:2], lift[:2], gap), (end, 0.0)]
    if abs(lift[1] - lift[0]) <= tolerance:
        return [(end, lift[0])]
    raise _unknown(min(end, phi[0]), max(end, phi[0]), lift[:1])


def _unknown(start: float, end: float, lifts: Array) -> MechanismError:
    where = " to ".join(f"{lift:g}" for lift in lifts)
    return MechanismError(
        f"there are no rows from {degrees(start):.6g}° to {degrees(end):.6g}°, where the follower "
        f"is not at rest (the lift is {where}); add rows there, or check 'angle_scale'"
    )
