"""Proving a written profile: the follower is run over it by contact alone."""

import numpy as np

from camcad.geometry.jet import Array
from camcad.geometry.plane import dot
from camcad.geometry.polyline import Polyline
from camcad.profile.points import Profile, chunks
from camcad.profile.settle import settle
from camcad.profile.synthesis import Synthesis

_LEAST_ANGLES = 720


def lift_errors(
    course: Synthesis, profile: Profile, steps: Array, undercut: bool = False
) -> tuple[Array, Array]:
    """Angles, and how far the output stands from its motion there; NaN where it finds no rest.

    The angles are the steps and the middles between them, where a polygon is worst.
    """
    parts = 2 * max(1, -(-_LEAST_ANGLES // (2 * (len(steps) - 1))))
    phi = np.linspace(0, steps[-1], parts * (len(steps) - 1) + 1)
    index = course.rig.surfaces.index(profile.surface)
    looped = undercut and profile.surface.kind in ("roller", "arc")
    cam = Polyline(profile.drawn[:: profile.sense], profile.closed, sided=not looped)
    away = course.survey.contacts[index].outward
    errors = []
    for part in chunks(phi):
        wanted, near = course.motion.at(part, 0)[0], course.track.near(part)
        rest = settle(
            course.rig, course.chain, profile.surface, cam, part, wanted, near, away, 1e-5
        )
        errors.append(rest.free - wanted)
    return phi, np.concatenate(errors)


def envelope_distance(course: Synthesis, profile: Profile, steps: Array) -> float:
    """How far the characteristic points stand from the envelope, along its normal."""
    points, worst = profile.points[1 - len(steps) :], 0.0
    sense = course.sense * profile.surface.side
    middles = (steps[1:] + steps[:-1]) / 2
    for part, written in zip(chunks(middles), chunks(points), strict=True):
        relative = course.rig.relative(
            course.poses(part, course.motion.at(part, 1)), profile.surface
        )
        point, normal, _ = profile.surface.face.envelope(relative, sense)
        worst = max(worst, float(np.nanmax(np.abs(dot(normal[0], written - point[0])))))
    return worst
