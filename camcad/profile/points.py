"""The profile at the file's step: the paper's characteristic points, or the envelope's own."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, degrees, floor, log10

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.faces import Round
from camcad.geometry.grid import Grid, describe
from camcad.geometry.jet import Array
from camcad.geometry.plane import Pose
from camcad.geometry.polyline import Polyline
from camcad.kinematics.rig import Surface
from camcad.profile.analysis import Analysis
from camcad.profile.corners import corners, with_corners
from camcad.profile.state import Course
from camcad.profile.synthesis import Synthesis

CHUNK = 20_000
"""Angles solved at a time, so that memory does not grow with a fine step."""


@dataclass(frozen=True)
class Profile:
    """One surface as it is written, rounded to six decimals, in the cam's axes.

    `points` are the rows of the value table, at `phi` in radians. `drawn` is the line to draw:
    the same points with any corners filled in, or an analysed cam's whole outline.
    `sense` is 1 where `drawn` runs with the material on its left.
    """

    surface: Surface
    closed: bool
    phi: Array
    unrounded: Array
    drawn: Array
    sense: int

    @cached_property
    def points(self) -> Array:
        return self.unrounded.round(6)

    def polyline(self) -> Polyline:
        return Polyline(self.drawn[:: self.sense], self.closed)


def chunks(phi: Array, overlap: int = 0) -> list[Array]:
    return [phi[k : k + CHUNK + overlap] for k in range(0, len(phi) - overlap, CHUNK)]


def memorise(course: Synthesis, surface: Surface, phi: Array) -> tuple[Pose, Pose]:
    """The follower's link as the cam sees it, at each position and at the next."""
    poses = course.poses(phi, course.motion.at(phi, 0))
    pose = course.rig.relative(poses, surface).filled(len(phi))
    return pose.take(slice(None, -1)), pose.take(slice(1, None))


def characteristic_points(course: Synthesis, surface: Surface, phi: Array) -> Array:
    """Where each position of the face crosses the one before it, for phi[1:]."""
    sense = course.sense * surface.side
    points = np.concatenate(
        [surface.face.crossings(*memorise(course, surface, part), sense) for part in chunks(phi, 1)]
    )
    if not np.isfinite(points).all():
        _refuse_step(course, surface, phi, ~np.isfinite(points))
    return points


def designed(course: Synthesis, index: int, phi: Array, method: str) -> Profile:
    """`phi` runs from 0 to the end of the cycle, both included."""
    surface, closed = course.rig.surfaces[index], course.grid.closed
    face, found = surface.face, corners(course, index)
    if method == "exact" or (isinstance(face, Round) and not face.radius):
        places = phi
        points = np.concatenate([course.envelope(part, surface) for part in chunks(phi)])
        rows = points = _finite(course, points)
    else:
        ends = course.envelope(phi[[0, -1]], surface)
        rows = _finite(course, np.append(ends[0], characteristic_points(course, surface, phi)))
        places, points = np.append(0, (phi[1:] + phi[:-1]) / 2), rows
        if not closed:
            places, points = np.append(places, phi[-1]), np.append(points, ends[1])
        # Two positions on either side of a corner cross inside the one at the corner.
        kept = np.ones(len(points), dtype=bool)
        for corner in found:
            kept &= np.abs(places - corner.phi) > (phi[1] - phi[0]) / 2 - 1e-8
        kept[[0, -1]] |= not closed
        places, points = places[kept], points[kept]
    first = int(closed)
    opening = int(closed and places[0] == 0)
    drawn = with_corners(places[opening:], points[opening:], found)[1]
    sense = course.sense * surface.side
    return Profile(surface, closed, phi[first:], rows[first:], drawn.round(6), sense)


def analysed(course: Analysis, phi: Array) -> Profile:
    """The contact points at each step; a closed cycle's first is also its last."""
    steps = phi[:-1] if course.grid.closed else phi
    points = np.concatenate([course.at(part).contacts[0].point[0] for part in chunks(steps)])
    if course.grid.closed:
        phi, points = phi[1:], np.roll(points, -1)
    drawn = with_corners(np.zeros(len(course.outline.points)), course.outline.points, [])[1]
    return Profile(course.surface, True, phi, points, drawn.round(6), 1)


def surveyed(course: Course, index: int) -> Polyline:
    """The true surface as a close polyline, whatever the step."""
    if isinstance(course, Analysis):
        return course.outline.polyline
    contact = course.survey.contacts[index]
    points = with_corners(course.grid.phi, contact.point[0], corners(course, index))[1]
    return Polyline(points[:: course.sense * contact.surface.side], course.grid.closed)


def round_step(most: float, span: float) -> float:
    """The largest handy step, in degrees, that is at most `most` and divides the cycle."""
    decade = 10.0 ** floor(log10(most))
    for factor in (5, 2, 1, 0.5, 0.2, 0.1):
        step = factor * decade
        if step <= most and abs(span / step - round(span / step)) < 1e-6:
            return float(f"{step:.3g}")
    return span / ceil(span / most)


def _finite(course: Course, points: Array) -> Array:
    """Pull in the points of an undercut that runs off to infinity, so that it can be drawn."""
    limit = 50 * course.size
    wild = ~(np.abs(points) <= limit)
    return np.where(wild, limit * np.nan_to_num(np.sign(points)), points) if wild.any() else points


def _refuse_step(course: Synthesis, surface: Surface, phi: Array, missing: Array) -> None:
    grid = Grid.plain(phi[1:], course.grid.closed)
    cure = "a smaller step"
    if isinstance(surface.face, Round):
        path = course.rig.relative(course.survey.poses, surface).place(surface.face.center)
        most = degrees(abs(surface.face.radius) / np.abs(path[1]).max())
        cure = f"step: {round_step(most, round(degrees(phi[-1]), 6)):g}"
    raise MechanismError(
        f"a step of {degrees(phi[1]):g}° is too coarse: consecutive positions of the follower do "
        f"not cross {describe(grid.spans(missing))}; use {cure}, or method: exact",
        "step",
    )
