"""STEM_xyz.txt: points of the exact profile, for a CAD program to pass a spline through."""

from collections.abc import Iterator

import numpy as np

from camcad.geometry.cubics import points_for_spline
from camcad.model.units import MILLIMETRES
from camcad.shop.parts import parts
from camcad.solution import Solution
from camcad.writers.cutting.common import all_or_none, decimals_for
from camcad.writers.formats import File, Request
from camcad.writers.numbers import fixed_rows


@all_or_none
def files(solution: Solution, request: Request) -> Iterator[File]:
    mechanism = solution.mechanism
    unit = mechanism.machining.point_units or mechanism.units
    scale = MILLIMETRES[mechanism.units] / MILLIMETRES[unit]
    decimals = max(6, decimals_for(scale * mechanism.tolerance / 100))
    for part in parts(mechanism, solution.course):
        for contour in part.contours:
            # Half the tolerance is kept back, since each program has a spline of its own.
            points = scale * points_for_spline(contour.runs, mechanism.tolerance / 2)
            if contour.closed:
                points[-1] = points[0]
            rows = fixed_rows([points.real, points.imag, np.zeros(len(points))], decimals)
            yield File(f"{request.stem}_xyz{contour.surface.suffix}.txt", [rows])
