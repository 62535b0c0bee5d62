"""Formulas as functions of one variable: pieces of a motion, or sides of a curve."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from camcad.data.formula import Formula
from camcad.geometry.jet import Array, Jet
from camcad.motion.piecewise import Piece
from camcad.motion.scan import scanned

Variables = Callable[[Jet], Mapping[str, Jet]]


def pieces_of(
    formulas: Sequence[Formula],
    parameters: Mapping[str, float],
    variables: Variables,
    start: float,
    end: float,
    combine: Callable[..., Jet] = lambda at, value: value,
) -> list[Piece]:
    """The smooth pieces of `combine(variable, *values of the formulas)`, between two values."""

    def function(at: Array, order: int, switches: list[Array] | None = None) -> Jet:
        variable = Jet.variable(at, order)
        values = {**parameters, **variables(variable)}
        return combine(variable, *[f.evaluate(values, order, switches) for f in formulas])

    def switches(at: Array) -> Array:
        found: list[Array] = []
        function(at, 1, found)
        return np.array([np.broadcast_to(s, at.shape) for s in found]).reshape(-1, len(at))

    return scanned(function, switches, start, end)
