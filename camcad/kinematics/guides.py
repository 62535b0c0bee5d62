"""The shorthand followers, translating and oscillating, as one link with a face on it."""

from cmath import phase, rect
from collections.abc import Callable
from dataclasses import replace
from math import acos, asin, cos, pi, radians, sin, sqrt
from typing import NamedTuple

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.faces import Face, Flat, Round, Shaped
from camcad.geometry.jet import Array, Jet
from camcad.geometry.outline import Curve
from camcad.model.mechanism import Cam, Follower


class Guided(NamedTuple):
    """A face in its link's coordinates, and the link's travel or angle at zero motion."""

    face: Face
    start: float


def signed_radius(follower: Follower) -> float:
    return -follower.radius if follower.face == "concave" else follower.radius


def lift_direction(follower: Follower) -> int:
    """1 where a lift adds to the link's travel or angle, and -1 where it takes from it."""
    return -1 if follower.guide == "oscillating" and follower.lifts == "cw" else 1


def place(follower: Follower, cam: Cam, axis: complex, base: float, exact: bool = True) -> Guided:
    """Set the follower on a base circle about `axis`. Unless `exact`, as near as it can reach."""
    if follower.guide == "translating":
        return _translating(follower, cam, axis, base, exact)
    return _oscillating(follower, cam, axis, base, exact)


def at_start_angle(follower: Follower, cam: Cam, axis: complex, first: float) -> Guided:
    """`first` is the motion at phi = 0, where the face must lie on the side that `lifts` says."""
    assert follower.start_angle is not None
    start, face, direction = (
        radians(follower.start_angle),
        _arm_face(follower),
        lift_direction(follower),
    )
    toward = (-1j if cam.travel else axis - follower.pivot) * rect(1, -start - direction * first)
    if isinstance(face, Flat):
        wrong_side = face.clearance(toward)[0] <= 0
    else:
        face = face.facing(toward)
        wrong_side = toward.imag * direction > 0 and follower.face in ("knife", "roller", "arc")
    if wrong_side and toward.imag * direction <= 0:
        raise MechanismError(
            f"at {follower.start_angle:g}° an offset of {follower.offset:g} puts the face beyond "
            "the cam's axis",
            "follower.offset",
        )
    if wrong_side:
        other = "ccw" if follower.lifts == "cw" else "cw"
        raise MechanismError(
            f"at {follower.start_angle:g}° the arm leaves the cam by turning {other}; "
            f"write 'lifts: {other}'",
            "follower.start_angle",
        )
    return Guided(face, start)


def conjugate_face(
    second: Follower,
    first: Follower,
    cam: Cam,
    axis: complex,
    start: float,
    base: float,
    lift: float,
) -> Face:
    """The opposite face. Unless placed, it stands on the same base circle at full lift."""
    if first.guide == "translating":
        mirrored = replace(second, guide=first.guide, offset=first.offset)
        distance = second.distance or start + lift + place(mirrored, cam, axis, base).start
        if second.face == "flat":
            return Flat(-distance, -1j, -1)
        return Round(-distance, signed_radius(second))
    lifts = "ccw" if first.lifts == "cw" else "cw"
    mirrored = replace(second, guide=first.guide, pivot=first.pivot, lifts=lifts)
    direction = lift_direction(first)
    if second.angle is None:
        turn = rect(1, place(mirrored, cam, axis, base).start - start - direction * lift)
    else:
        turn = rect(1, -direction * radians(second.angle))
    face = _arm_face(mirrored)
    if isinstance(face, Flat):
        return Flat(face.point * turn, turn, face.normal * turn)
    return Round(second.arm * turn, signed_radius(second))


def _pitch_radius(follower: Follower, cam: Cam, base: float, exact: bool) -> float:
    """How far a round face's centre stands from the axis."""
    if follower.face != "concave" and cam.kind != "internal":
        return base + follower.radius
    room = follower.radius - base if follower.face == "concave" else base - follower.radius
    if room <= 0 and exact:
        larger = "follower's radius" if follower.face == "concave" else "base radius"
        raise MechanismError(
            f"a follower of radius {follower.radius:g} does not fit a base radius of {base:g}; "
            f"the {larger} must be the larger",
            "follower.radius",
        )
    return max(room, 0.0)


def _translating(follower: Follower, cam: Cam, axis: complex, base: float, exact: bool) -> Guided:
    """The link's x axis is the ground's y axis. Its travel counts from the height of the axis."""
    offset = follower.offset - axis.real
    if follower.face == "flat":
        tilt = radians(follower.tilt)
        face = Flat(0j, rect(1, tilt - pi / 2), rect(1, tilt))
        return Guided(face, (base + offset * sin(tilt)) / cos(tilt))
    if follower.curve:
        upright = Shaped(_turned(follower.curve, -1j))
        clear = base + _reach(follower.curve)
        return _lowered(upright, lambda travel: 1j * offset - travel, clear, base, exact)
    pitch = _pitch_radius(follower, cam, base, exact)
    if cam.travel is not None:
        return Guided(Round(0j, follower.radius), pitch)
    if abs(offset) >= pitch and exact:
        raise MechanismError(
            f"an offset of {offset:g} lies outside the circle of radius {pitch:g} on which the "
            "follower's centre starts; lessen it, or enlarge the base radius",
            "follower.offset",
        )
    height = sqrt(max(pitch**2 - offset**2, 0))
    radius = signed_radius(follower)
    return Guided(Round(0j, radius), -height if radius < 0 else height)


def _arm_face(follower: Follower) -> Face:
    if follower.face == "flat":
        away = 1j * lift_direction(follower)
        return Flat(-away * follower.offset, 1, away)
    if follower.curve:
        return Shaped(follower.curve, follower.arm)
    return Round(follower.arm, signed_radius(follower))


def _oscillating(follower: Follower, cam: Cam, axis: complex, base: float, exact: bool) -> Guided:
    face, direction, arm = _arm_face(follower), lift_direction(follower), follower.arm
    distance, bearing = abs(axis - follower.pivot), phase(axis - follower.pivot)
    if not distance:
        raise MechanismError("the pivot lies on the cam's axis", "follower.pivot")

    def reached(ratio: float) -> float:
        if abs(ratio) >= 1 and exact:
            raise MechanismError(
                f"an arm of {arm:g} on a pivot {distance:.6g} from the cam's axis cannot rest on "
                f"a base radius of {base:g}; move the pivot, or change the arm or the radius",
                "follower.pivot",
            )
        return min(max(ratio, -0.999), 0.999) if abs(ratio) >= 1 else ratio

    def opening(pitch: float) -> float:
        return acos(reached((distance**2 + arm**2 - pitch**2) / (2 * distance * arm)))

    if isinstance(face, Flat):
        return Guided(
            face, bearing + direction * asin(reached((base + follower.offset) / distance))
        )
    if isinstance(face, Shaped):
        clear = min(base + _reach(face.curve), 0.999 * (distance + arm))
        start = bearing + direction * opening(clear)
        seen = axis - follower.pivot
        return _lowered(face, lambda angle: seen * rect(1, -angle), start, base, exact)
    pitch = _pitch_radius(follower, cam, base, exact)
    if cam.travel is not None:
        slope = asin(reached(((axis - follower.pivot).imag + pitch) / arm))
        return Guided(face, slope if direction > 0 else pi - slope)
    side = -1 if follower.face == "concave" else 1
    return Guided(face, bearing + side * direction * opening(pitch))


def _turned(curve: Curve, turn: complex) -> Curve:
    def function(t: Array) -> Jet:
        return curve.function(t) * turn

    return replace(curve, function=function)


def _reach(curve: Curve) -> float:
    return float(np.abs(curve.at(np.linspace(0, 1, 65))[0]).max())


def _lowered(
    face: Shaped, axis_at: Callable[[float], complex], start: float, base: float, exact: bool
) -> Guided:
    """Move a shaped face from a clear position until it stands `base` from the axis."""
    face = face.facing(axis_at(start))
    for _ in range(40):
        distance, normal = face.clearance(axis_at(start))
        if abs(distance - base) < 1e-12 * base:
            return Guided(face, start)
        motion = (axis_at(start - 1e-6) - axis_at(start + 1e-6)) / 2e-6
        start -= (distance - base) / ((normal.conjugate() * motion).real or 1e-12)
    if exact:
        raise MechanismError(
            f"the face cannot rest on a base radius of {base:g}; check its formulas, and where "
            "its guide puts it",
            "follower.face",
        )
    return Guided(face, start)
