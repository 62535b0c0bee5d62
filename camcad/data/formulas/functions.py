"""Formulas as functions of one variable: pieces of a motion, or sides of a curve."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from camcad import bounds
from camcad.data.formulas.formula import Formula
from camcad.errors import MechanismError
from camcad.geometry.jet import Array, Jet
from camcad.motion.piecewise import Piece
from camcad.motion.scan import scanned

Variables = Callable[[Jet], Mapping[str, Jet]]

_SAMPLES = 4_999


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

    # Every piece evaluates the whole formula, so the work grows as their product.
    branches = int(np.diff(switches(np.linspace(start, end, _SAMPLES))).any(axis=0).sum())
    size = sum(formula.size for formula in formulas)
    if branches * size > bounds.FORMULA_WORK:
        raise MechanismError(
            f"the formula has {size:,} parts and changes branch {branches:,} times, and their "
            f"product may be {bounds.FORMULA_WORK:,} at most; split it into segments"
        )

    return scanned(function, switches, start, end)
