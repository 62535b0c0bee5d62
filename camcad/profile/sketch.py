"""What each link looks like, in its own coordinates, so that writers need only place it."""

import itertools
from cmath import rect
from dataclasses import dataclass, field
from math import tau

import numpy as np

from camcad.geometry.faces import Flat, Round
from camcad.geometry.hull import convex_cover
from camcad.geometry.jet import Array, Jet
from camcad.geometry.outline import Arc
from camcad.geometry.plane import Pose
from camcad.kinematics.loops import slider_offset
from camcad.model.linkage import GROUND, Slider
from camcad.profile.state import Contact, Course

Stroke = list[Arc]
"""Lines and arcs that join end to start. One arc of a whole turn is a circle."""


@dataclass
class Sketch:
    """`face` is what touches the cam; `body` is the rest: bars, pins, guides and supports."""

    face: list[Stroke] = field(default_factory=list)
    body: list[Stroke] = field(default_factory=list)


def sketches(course: Course) -> dict[str, Sketch]:
    """A sketch for the ground and for each link. The cam's profile is not in it."""
    linkage = course.rig.linkage
    mark = 0.03 * max(course.size, 0.4 * linkage.size)
    found = {link: Sketch() for link in (GROUND, *linkage.links)}
    ends = {link: list(points.values()) for link, points in linkage.links.items()}
    if course.rig.cam_link != course.rig.input.link:
        ends[course.rig.cam_link].append(course.rig.center)
    for contact in course.survey.contacts:
        if contact.surface.layer != "CAM_OUTER":
            link = contact.surface.link
            found[link].face += _face(contact, mark)
            found[link].body += _holder(contact, ends[link], mark)
    names = [name for points in linkage.links.values() for name in points]
    for link, points in linkage.links.items():
        found[link].body += _bar(ends[link])
        pins = [at for n, at in points.items() if n in linkage.ground or names.count(n) > 1]
        found[link].body += [_circle(at, mark) for at in pins]
    bars = {
        name for link, points in linkage.links.items() if len(ends[link]) > 1 for name in points
    }
    for name, at in linkage.ground.items():
        if name in bars:
            found[GROUND].body += _support(at, mark)
    for slider in linkage.sliders:
        if slider.link != course.rig.cam_link:
            _add_slider(course, slider, found, mark)
    return found


def placed(stroke: Stroke, pose: Pose) -> Stroke:
    """A stroke moved to one pose of its link."""
    origin, turn = complex(pose.origin[0]), complex(pose.turn[0])
    return [Arc(origin + turn * a.start, turn * a.heading, a.length, a.turn) for a in stroke]


def flattened(stroke: Stroke) -> Array:
    """Points along a stroke, close enough for a picture."""
    parts = [arc.at(np.linspace(0, 1, 2 + int(abs(arc.turn) / tau * 120)))[0] for arc in stroke]
    return np.concatenate([parts[0][:1], *[part[1:] for part in parts]])


def _lines(*points: complex) -> Stroke:
    return [Arc.between(a, b) for a, b in itertools.pairwise(points) if abs(b - a) > 1e-9]


def _circle(center: complex, radius: float) -> Stroke:
    return [Arc.about(center, center + radius, tau)]


def _bar(points: list[complex]) -> list[Stroke]:
    if len(set(points)) < 2:
        return []
    corners = [points[k] for k in convex_cover(np.array(points))] if len(points) > 2 else points
    return [_lines(*corners, *corners[: len(corners) > 2])]


def _support(at: complex, mark: float) -> list[Stroke]:
    left, right = at + mark * (-2 - 3j), at + mark * (2 - 3j)
    hatch = [_lines(p, p - mark * (0.8 + 0.8j)) for p in np.linspace(left, right, 5)]
    toward = [at + mark * (corner - at) / abs(corner - at) for corner in (left, right)]
    return [_lines(toward[0], left, right, toward[1]), *hatch]


def _mean_normal(contact: Contact) -> complex:
    return complex(np.sign(np.mean(contact.surface.face.at(Jet(contact.parameter))[1][0])) or 1)


def _used(contact: Contact, mark: float) -> tuple[float, float]:
    """The range of the face's parameter to draw: its extent, or what the cam uses and a bit."""
    if contact.surface.extent:
        return contact.surface.extent
    face, values = contact.surface.face, contact.parameter
    if isinstance(face, Round):
        middle = float(np.angle(_mean_normal(contact)))
        values = middle + np.angle(np.exp(1j * (values - middle)))
        margin = min(6 * mark / abs(face.radius), 1.0)
        return float(values.min()) - margin, float(values.max()) + margin
    limit = 200 * mark  # An undercut may run off to infinity.
    return max(float(values.min()), -limit) - 3 * mark, min(float(values.max()), limit) + 3 * mark


def _face(contact: Contact, mark: float) -> list[Stroke]:
    face, kind = contact.surface.face, contact.surface.kind
    if isinstance(face, Round) and kind == "knife":
        back = 5 * mark * _mean_normal(contact)
        flanks = [face.center + back * rect(1, angle) for angle in (0.25, -0.25)]
        return [_lines(flanks[0], face.center, flanks[1])]
    if isinstance(face, Round) and kind == "roller":
        return [_circle(face.center, face.radius)]
    first, last = _used(contact, mark)
    if isinstance(face, Round):
        start = face.center - rect(face.radius, first)
        return [[Arc.about(face.center, start, min(last - first, tau))]]
    count = 2 if isinstance(face, Flat) else 65
    return [_lines(*face.at(Jet(np.linspace(first, last, count)))[0][0])]


def _holder(contact: Contact, points: list[complex], mark: float) -> list[Stroke]:
    """A line that ties the face to the nearest point of its link, and a roller's pin."""
    face, kind = contact.surface.face, contact.surface.kind
    if isinstance(face, Round) and kind in ("knife", "roller"):
        holds = np.array([face.center])
        strokes = [_circle(face.center, min(mark, face.radius / 3))] if face.radius else []
    else:
        holds, strokes = face.at(Jet(np.linspace(*_used(contact, mark), 401)))[0][0], []
    if points:
        distances = np.abs(np.subtract.outer(holds, np.array(points)))
        hold, point = np.unravel_index(np.argmin(distances), distances.shape)
        if distances.min() > mark / 2:
            strokes.append(_lines(complex(holds[hold]), points[point]))
    return strokes


def _add_slider(course: Course, slider: Slider, found: dict[str, Sketch], mark: float) -> None:
    travel = slider_offset(slider, course.survey.poses)[0].real
    low, high = float(travel.min()), float(travel.max())
    if found[slider.link].face and len(course.rig.linkage.links[slider.link]) == 1:
        # A plain follower: a stem that stays in its bush over the whole stroke.
        face = course.rig.surfaces[0].face
        rolls = isinstance(face, Round) and course.rig.surfaces[0].kind == "roller"
        clear = 6 * mark + (face.radius if isinstance(face, Round) and rolls else 0)
        root = max(-face.radius, 0.0) if isinstance(face, Round) else 0.0
        start = high + root + clear
        found[slider.link].body.append(_lines(root, start - low + 8 * mark))
        first, last, half = start, start + 6 * mark, 0.6 * mark
    else:
        corners = [mark * c for c in (3 + 2j, -3 + 2j, -3 - 2j, 3 - 2j, 3 + 2j)]
        found[slider.link].body.append(_lines(*corners))
        first, last, half = low - 4 * mark, high + 4 * mark, 2.3 * mark
    for side in (1j * half, -1j * half):
        ends = [slider.through + slider.direction * (along + side) for along in (first, last)]
        found[slider.guide].body.append(_lines(*ends))
