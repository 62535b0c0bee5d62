"""The pieces of metal in a design: their working edges, and the blanks that carry them."""

from cmath import phase
from dataclasses import dataclass, replace
from math import tau

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.arcs import backwards, end_heading, lines_through, welded
from camcad.geometry.faces import Round
from camcad.geometry.jet import Array
from camcad.geometry.outline import Arc, Outline
from camcad.geometry.plane import cross
from camcad.model.mechanism import Mechanism
from camcad.profile.state import Course
from camcad.shop.contours import Contour, arc_samples, contour

Loop = list[Arc]


@dataclass(frozen=True)
class Part:
    """`groove` is the groove's width, for a part that has one."""

    contours: tuple[Contour, ...]
    groove: float | None = None

    @property
    def suffix(self) -> str:
        return self.contours[0].surface.suffix


@dataclass(frozen=True)
class Body:
    """Loops with the material on their left; the first of `through` is the outside.

    `added` are the edges that only close the blank, and `rim` is their margin, if they have one.
    """

    through: list[Loop]
    groove: list[Loop]
    added: list[Arc]
    rim: float | None


def parts(mechanism: Mechanism, course: Course) -> list[Part]:
    """One part; or two, for a conjugate pair."""
    contours = [contour(course, k, mechanism.tolerance) for k in range(len(course.rig.surfaces))]
    if mechanism.cam.kind != "groove":
        return [Part((each,)) for each in contours]
    face = contours[0].surface.face
    assert isinstance(face, Round)
    if not mechanism.cam.closed:
        contours = [_slot(mechanism, course.size, *contours)]
    return [Part(tuple(contours), 2 * face.radius)]


def body(mechanism: Mechanism, part: Part) -> Body:
    """The part as a whole plate, with its holes."""
    edge, holes = part.contours[0], mechanism.cam.hub.holes()
    points = np.concatenate([each.points for each in part.contours])
    drilled = [Outline(loop).points for _, loop in holes]
    reach = max((float(np.abs(hole).max()) for hole in drilled), default=0.0)
    linear = mechanism.cam.travel is not None
    size = np.abs(points.imag if linear else points).max()
    rim = mechanism.machining.rim or float(f"{size / 5:.1g}")
    radius = max(float(np.abs(points).max()), reach) + rim

    loops = [each.arcs for each in part.contours]
    if not edge.closed:
        added = _bar(edge, rim) if linear else _sector(edge, radius, reach, rim)
        through = [edge.arcs + added]
    elif part.groove or edge.surface.side < 0:
        added = _rectangle(points, rim) if linear else [Arc.about(0, radius, tau)]
        through = [added] if part.groove else [added, *loops]
    else:
        added, through = [], loops
    if not edge.closed and holes:
        outside = Outline(through[0]).polyline
        for (name, _), hole in zip(holes, drilled, strict=True):
            if outside.nearest(hole).distance.max() >= 0:
                raise MechanismError(
                    f"the {name} does not lie within the blank that closes this rocking cam, so "
                    "no solid was made; move the hole, or leave it out",
                    "cam.bore" if name == "bore" else "cam.bolts",
                )
    through = through + [backwards(loop) for _, loop in holes]
    return Body(through, loops if part.groove else [], added, rim if added else None)


def _slot(mechanism: Mechanism, size: float, inner: Contour, outer: Contour) -> Contour:
    """An open groove's flanks, joined by the half circles in which the roller comes to rest."""
    caps = [
        Arc.between(a.arcs[-1].end, b.arcs[0].start, -tau / 2)
        for a, b in ((inner, outer), (outer, inner))
    ]
    if mechanism.cam.swing and mechanism.cam.swing > 180:
        apart = abs(caps[0].center - caps[1].center)
        if apart <= 2 * caps[0].radius:
            raise MechanismError(
                "the two ends of the groove run into each other; shorten the swing, or design a "
                "cam that turns fully",
                "cam.swing",
            )
    first, second = (arc_samples(cap, size, mechanism.tolerance) for cap in caps)
    arcs = welded([*inner.arcs, caps[0], *outer.arcs, caps[1]], closed=True)
    return replace(inner, closed=True, arcs=arcs, runs=[*inner.runs, first, *outer.runs, second])


def _rectangle(points: Array, rim: float) -> Loop:
    left, right = points.real.min() - rim, points.real.max() + rim
    low, high = points.imag.min() - rim, points.imag.max() + rim
    corners = [complex(left, low), complex(right, low), complex(right, high), complex(left, high)]
    return lines_through(*corners, corners[0])


def _bar(edge: Contour, rim: float) -> list[Arc]:
    """A linear cam stands on its x axis, from which its base radius is measured, if it can."""
    start, end, heights = edge.arcs[0].start, edge.arcs[-1].end, edge.points.imag
    back = min(0.0, heights.min() - rim) if end.real < start.real else heights.max() + rim
    return lines_through(end, complex(end.real, back), complex(start.real, back), start)


def _sector(edge: Contour, outside: float, holes: float, rim: float) -> list[Arc]:
    """Radial sides, to a hub that the follower clears, or for an internal cam to an outer arc."""
    first, last = edge.arcs[0], edge.arcs[-1]
    start, end = first.start, last.end
    swept = float(np.angle(edge.points[1:] / edge.points[:-1]).sum())
    room = min(cross(start, first.heading), cross(end, end_heading(last)))
    if abs(swept) >= tau or room * edge.surface.side <= 0:
        raise MechanismError(
            "the profile's ends overlap, or turn back, so no blank closes this rocking cam",
            "cam.swing",
        )
    if edge.surface.side > 0:
        radius, turn = min(holes + rim, (min(holes, room) + room) / 2), tau - swept
    else:
        radius, turn = outside, -swept
    arc = Arc.about(0, complex(radius * np.exp(1j * phase(end))), turn)
    sides = [
        Arc.between(a, b) for a, b in ((end, arc.start), (arc.end, start)) if abs(a - b) > 1e-9
    ]
    return [*sides[:1], arc, *sides[1:]] if abs(end - arc.start) > 1e-9 else [arc, *sides]
