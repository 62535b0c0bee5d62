"""How true the written profile is, and the figures of its polygon."""

from collections.abc import Sequence
from math import degrees, sqrt

import numpy as np

from camcad.checks.review import Review
from camcad.geometry.grid import Grid, describe
from camcad.geometry.hull import convex_cover
from camcad.geometry.jet import Array
from camcad.geometry.plane import signed_area
from camcad.model.mechanism import Mechanism
from camcad.profile.points import Profile, round_step
from camcad.profile.proof import envelope_distance, lift_errors
from camcad.profile.state import Course
from camcad.profile.synthesis import Synthesis


def measure(
    mechanism: Mechanism, course: Course, profiles: Sequence[Profile], steps: Array, review: Review
) -> None:
    _measure_polygon(mechanism, course, profiles[0], review)
    if isinstance(course, Synthesis):
        for profile in profiles:
            _prove(mechanism, course, profile, steps, review)


def _measure_polygon(
    mechanism: Mechanism, course: Course, profile: Profile, review: Review
) -> None:
    points, closed = profile.points, course.grid.closed
    path = np.append(points, points[:1] if closed else [])
    review.figures |= {
        "points": len(points),
        "area": abs(signed_area(points)) if closed else None,
        "perimeter": float(np.abs(np.diff(path)).sum()),
    }
    if mechanism.limits.convex:
        # Rounding to six decimals would dent a fine polygon, so it is left out of the count.
        review.figures["hull_points"] = len(convex_cover(profile.unrounded))


def _prove(
    mechanism: Mechanism, course: Synthesis, profile: Profile, steps: Array, review: Review
) -> None:
    """Record the worst lift error, and advise a step where the polygon is too far from true."""
    phi, errors = lift_errors(course, profile, steps, review.has("undercut"))
    index, lost = course.rig.surfaces.index(profile.surface), np.isnan(errors)
    if lost.any() and not review.faults:
        spans = Grid.plain(phi, course.grid.closed).spans(lost)
        message = (
            f"the follower finds no rest on the written profile {describe(spans)}; use a finer step"
        )
        review.fail("proof", message, spans, index)
    if lost.all():
        return
    worst = int(np.nanargmax(np.abs(errors)))
    error = abs(float(errors[worst]))
    shown = degrees(error) if mechanism.angular else error
    review.record("lift_error", shown, max)

    distance = 0.0
    if mechanism.method == "characteristic" and profile.surface.kind != "knife":
        distance = envelope_distance(course, profile, steps)
        review.record("envelope_distance", distance, max)
    lever = np.interp(phi[worst], course.grid.phi, course.survey.contacts[index].lever)
    miss = max(error * abs(float(lever)), distance)
    if miss > mechanism.tolerance and not review.faults and not index:
        step = round_step(mechanism.step * sqrt(mechanism.tolerance / miss), mechanism.cam.span)
        exact = ", or method: exact" if distance > miss / 2 else ""
        review.step_advice = (
            f"at a step of {mechanism.step:g}° the written profile is up to {miss:.2g} "
            f"{mechanism.units} from the true one, and the lift is off by {shown:.2g} "
            f"{mechanism.motion_unit} at {degrees(phi[worst]):.1f}°; use step: {step:g}{exact}"
        )
        review.advice.append(review.step_advice)
