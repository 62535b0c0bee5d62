"""Whether things fit: the face's length, the follower against the rest of the cam, the holes."""

import numpy as np

from camcad.checks.review import Review
from camcad.geometry.faces import Flat, Round, Shaped
from camcad.geometry.grid import describe
from camcad.geometry.jet import Array
from camcad.geometry.outline import Outline
from camcad.geometry.polyline import Hit
from camcad.model.mechanism import Mechanism
from camcad.profile.analysis import Analysis
from camcad.profile.points import surveyed
from camcad.profile.state import Course


def check_face(mechanism: Mechanism, course: Course, index: int, review: Review) -> None:
    contact, units = course.survey.contacts[index], mechanism.units
    surface, along = contact.surface, contact.parameter
    if isinstance(surface.face, Round):
        return
    low, high = course.grid.lowest(along).value, course.grid.highest(along).value
    need = "lengthen its range"
    if isinstance(surface.face, Flat):
        review.record("face_width", high - low, max)
        review.figures.setdefault("face_range", [low, high])
        origin = "pivot" if mechanism.follower.guide == "oscillating" else "middle"
        need = f"it must reach from {low:.4g} to {high:.4g} {units}, measured from its {origin}"
    if surface.extent:
        first, last = surface.extent
        review.judge(
            "face_too_short",
            np.maximum(first - along, along - last) / (last - first) - 1e-9,
            lambda where: f"the face is too short: the contact runs off its end {where}; {need}",
            index,
        )
    elif (follower := (mechanism.follower, mechanism.conjugate)[index]) and follower.link:
        half = abs(follower.through[1] - follower.through[0]) / 2
        if beyond := course.grid.spans(np.abs(along) - half):
            review.advice.append(
                f"the contact lies beyond the face's two points {describe(beyond)}; {need}"
            )


def check_collision(mechanism: Mechanism, course: Course, index: int, review: Review) -> None:
    """A designed surface against every position of its face. A convex pair cannot collide."""
    contact, title = course.survey.contacts[index], course.rig.surfaces[index].title
    surface = contact.surface
    if isinstance(course, Analysis) or review.has("undercut", "lock"):
        return
    point, normal = contact.point[0], contact.normal[0]
    swing = np.angle(normal[1:] / normal[:-1]) * course.sense * surface.side
    if surface.side > 0 and swing.min() > -1e-7 and not isinstance(surface.face, Shaped):
        return
    pose = course.rig.relative(course.survey.poses, surface).truncated(0)
    depth = -surface.face.gap(pose, surveyed(course, index))[0].distance
    # In a hollow, the survey's chords stand a little inside the follower.
    sags = (np.abs(np.diff(point) * swing) / 4)[~course.grid.breaks]
    allowed = float(sags.max()) + 1e-5 * course.size
    if depth.max() > allowed:
        spans = course.grid.spans(depth > allowed)
        review.fail(
            "collision",
            f"the follower strikes another part of the {title} {describe(spans)}, by up to "
            f"{depth.max():.3g} {mechanism.units}",
            spans,
            index,
            float(depth.max()) / course.size,
        )


def check_axis(mechanism: Mechanism, course: Course, review: Review) -> None:
    """A designed profile must go round its axis."""
    cam = mechanism.cam
    if not cam.closed or cam.link or cam.outline:
        return
    for index, contact in enumerate(course.survey.contacts):
        height = (contact.point[0] * contact.normal[0].conj()).real * contact.surface.side
        winding = np.angle(contact.point[0][1:] / contact.point[0][:-1]).sum()
        if not review.faults and not winding * course.sense > np.pi:
            spans = course.grid.spans(-height)
            message = f"the {contact.surface.title}'s surface passes its own axis {describe(spans)}"
            review.fail("axis", message, spans, index)


def check_guide(mechanism: Mechanism, course: Course, review: Review) -> None:
    """How far the cam reaches, and where the follower's line or pivot stands beside it."""
    cam, follower, units = mechanism.cam, mechanism.follower, mechanism.units
    if cam.outline:
        reach = float(np.abs(cam.outline.edge.vertices).max())
    else:
        reach = max(course.grid.highest(np.abs(c.point[0])).value for c in course.survey.contacts)
    review.figures["max_radius"] = reach
    if cam.link or cam.travel:
        return
    axis = course.survey.cam.origin[0][0]
    if follower.guide == "translating" and axis.real and follower.offset != axis.real:
        review.advice.append(
            f"the follower runs on x = {follower.offset:g}, which is "
            f"{follower.offset - axis.real:g} {units} from the cam's axis; for an in-line one, "
            f"write offset: {axis.real:g}"
        )
    if follower.guide == "oscillating" and cam.closed:
        review.figures["pivot_clearance"] = room = float(abs(follower.pivot - axis) - reach)
        if room < 0 and cam.kind == "disc":
            review.advice.append(
                f"the cam sweeps {-room:.3g} {units} past the follower's pivot, so the "
                "pivot's shaft must stand clear of the cam's plane"
            )


def check_holes(mechanism: Mechanism, course: Course, review: Review) -> None:
    holes = [(name, Outline(loop)) for name, loop in mechanism.cam.hub.holes()]
    if not holes or review.has("undercut"):
        return
    surfaces = [surveyed(course, index) for index in range(len(course.rig.surfaces))]
    # A groove's hole lies in either flank's material; conjugate cams are both drilled.
    pick = np.argmin if mechanism.cam.kind == "groove" else np.argmax
    for name, hole in holes:
        walls = [_outside(line.nearest(hole.points), len(line.chords), course) for line in surfaces]
        index = int(pick(walls))
        review.record("min_wall", -walls[index], min)
        margin = walls[index] / course.size + 1e-9
        review.margins["hole"] = max(margin, review.margins.get("hole", margin))
        if margin > 0 and not review.has("hole"):
            contact = course.survey.contacts[index]
            distance = hole.polyline.nearest(contact.point[0]).distance
            spans = course.grid.spans(max(distance.min() + 1e-9, 0) - distance)
            message = (
                f"the {name} breaks through the {contact.surface.title} {describe(spans)}, by "
                f"{walls[index]:.3g} {mechanism.units}"
            )
            review.fail("hole", message, spans, index, margin)


def _outside(hit: Hit, edges: int, course: Course) -> float:
    """How far the worst point stands out of the material. An open profile's ends bound nothing."""
    distance: Array = hit.distance
    if not course.grid.closed:
        at_end = np.isin(hit.edge + hit.share, (0, edges))
        distance = np.where(at_end, -np.abs(distance), distance)
    return float(distance.max())
