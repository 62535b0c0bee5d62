"""The cam's material as areas to shade in a picture.

Only the working surfaces and the holes are designed. A ring's rim, and the back of an open cam,
are made up here so that the eye can tell metal from air.
"""

from collections.abc import Sequence
from math import tau
from typing import NamedTuple

import numpy as np

from camcad.geometry.jet import Array
from camcad.geometry.plane import signed_area
from camcad.geometry.thinning import thinned
from camcad.model.shop import Hub
from camcad.picture.sketch import flattened
from camcad.profile.points import Profile
from camcad.profile.state import Course


class Plate(NamedTuple):
    """`edge` is the working surface. `loops` bound its material, by the even-odd rule."""

    layer: str
    edge: Array
    loops: list[Array]


def plates(course: Course, profiles: Sequence[Profile], hub: Hub, tolerance: float) -> list[Plate]:
    edges = [thinned(np.append(p.drawn, p.drawn[: int(p.closed)]), tolerance) for p in profiles]
    drilled = np.concatenate([np.zeros(1), *holes(hub)])
    everything = np.append(in_view(course, np.concatenate(edges)), drilled)
    found = []
    for profile, edge in zip(profiles, edges, strict=True):
        outside = profile.surface.side < 0
        rim = float(np.abs(everything).max()) + 0.15 * course.size
        if profile.closed:
            loops = [edge, thinned(_sweep(rim, 0, tau), tolerance)] if outside else [edge]
        elif course.rig.linear:
            top = everything.imag.max() + 0.1 * course.size
            level = top if outside else everything.imag.min()
            loops = [np.append(edge, edge[[-1, 0]].real + 1j * level)]
        else:
            angles = np.unwrap(np.angle(edge))
            if outside:
                back = _sweep(rim, angles[-1], angles[0])
            else:
                boss = max(1.5 * float(np.abs(drilled).max()), 0.25 * course.size)
                back = _round_boss(min(boss, 0.9 * np.abs(edge).min()), edge, angles)
            loops = [np.append(edge, thinned(back, tolerance))]
        found.append(Plate(profile.surface.layer, edge, loops))
    return found


def holes(hub: Hub) -> list[Array]:
    return [flattened(loop) for _, loop in hub.holes()]


def in_view(course: Course, points: Array) -> Array:
    """The points of a cam that a picture must hold: not those of an undercut's far spikes."""
    contacts = course.survey.contacts
    if course.rig.linear or all(contact.advance.min() >= 0 for contact in contacts):
        return points
    reach = max(float(np.percentile(np.abs(contact.point[0]), 75)) for contact in contacts)
    near = np.abs(points) <= 3 * reach
    return points[near] if near.any() else points


def _sweep(radius: float, first: float, last: float) -> Array:
    return radius * np.exp(1j * np.linspace(first, last, 241))


def _round_boss(radius: float, edge: Array, angles: Array) -> Array:
    """From a sector's last point back to its first, by tangents to a circle about the axis."""
    way = np.sign(signed_area(np.append(0, edge))) or 1.0
    leaving, arriving = np.arccos(radius / np.maximum(np.abs(edge[[-1, 0]]), 1e-12))
    gap = tau - abs(angles[-1] - angles[0])
    if gap <= leaving + arriving:
        return edge[:1]
    return _sweep(radius, angles[-1] + way * leaving, angles[-1] + way * (gap - arriving))
