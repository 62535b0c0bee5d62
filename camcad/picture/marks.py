"""The stretches of the profile that lie between given angles, for marking faults."""

from math import radians

import numpy as np

from camcad.geometry.grid import Span
from camcad.geometry.jet import Array
from camcad.profile.state import Course


def stretch(course: Course, surface: int, span: Span) -> Array:
    """The contact points over a span, in the cam's axes: at least one, and none far out."""
    phi, points = course.grid.phi, course.survey.contacts[surface].point[0]
    first, last = np.searchsorted(phi, [radians(span[0]), radians(span[1])]).clip(0, len(phi) - 1)
    found = (
        np.append(points[first:], points[: last + 1])
        if span[0] > span[1]
        else points[first : last + 1]
    )
    limit = 50 * course.size
    return np.where(np.abs(found) > limit, limit * np.sign(found), found)
