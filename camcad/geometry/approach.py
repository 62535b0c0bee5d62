"""The least gap between a curved face and a cam that it may near in several places at once."""

import numpy as np

from camcad.geometry.jet import Array
from camcad.geometry.outline import Curve
from camcad.geometry.plane import Pose, dot
from camcad.geometry.polyline import Hit, Polyline

_PARTS = (20, 4, 4)
_HALVINGS = 13


def closest_approach(curve: Curve, shift: complex, pose: Pose, cam: Polyline) -> tuple[Hit, Array]:
    """As `Face.gap`. Every dip of the gap along the face is followed down, if it could be least."""
    origin, turn = np.broadcast_arrays(pose.origin[0], pose.turn[0])
    # The face is looked up in a table, since its formulas are slow and are asked for so often.
    fine = np.linspace(0, 1, 4097)
    shape, tangent = curve.at(fine).terms[:2]

    def probe(pose: Array, u: Array) -> tuple[Hit, Array]:
        heading = turn[pose] * np.interp(u, fine, tangent)
        hit = cam.nearest(origin[pose] + turn[pose] * (np.interp(u, fine, shape) + shift))
        return hit._replace(normal=1j * np.sign(heading)), dot(hit.normal, heading)

    poses, run = np.arange(len(origin)), np.append(0, np.cumsum(np.abs(np.diff(shape))))
    owner, start, width = poses, np.zeros(len(poses)), 1.0
    least, least_at = np.full(len(poses), np.inf), np.zeros(len(poses))
    for parts in _PARTS:
        width /= parts
        u = start[:, None] + width * np.arange(parts + 1)
        hit, slope = probe(owner.repeat(parts + 1), u.ravel())
        gap, slope = hit.distance.reshape(u.shape), slope.reshape(u.shape)
        np.minimum.at(least, owner, gap.min(axis=1))
        row, k = np.nonzero(gap == least[owner, None])
        least_at[owner[row]] = u[row, k]
        # The gap changes no faster than the face runs on.
        floor = (gap[:, 1:] + gap[:, :-1] - np.diff(np.interp(u, fine, run))) / 2
        row, k = np.nonzero(floor <= least[owner, None])
        owner, start = owner[row], u[row, k]
    falls, rises = slope[row, k] < 0, slope[row, k + 1] >= 0
    dips = np.where(gap[row, k] < gap[row, k + 1], falls, rises)
    owner, middle, step = owner[dips], start[dips] + width / 2, width / 2
    for _ in range(_HALVINGS):
        step /= 2
        middle -= np.copysign(step, probe(owner, middle)[1])

    owner, places = np.append(owner, poses), np.append(middle, least_at)
    hit = probe(owner, places)[0]
    order = np.lexsort((hit.distance, owner))
    best = order[np.searchsorted(owner[order], poses)]
    return Hit(*[field[best] for field in hit]), places[best]
