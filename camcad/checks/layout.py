"""Choosing the follower's offset, or its pivot distance and arm, for the smallest cam."""

from dataclasses import replace
from math import floor, log10

import numpy as np

from camcad.checks.review import Review
from camcad.checks.sizing import Assess, typical_length, with_base_radius
from camcad.errors import MechanismError
from camcad.geometry.jet import Array
from camcad.model.mechanism import Mechanism

_PENALTY = 30.0
_HOPELESS = 1e6


def with_pivot_check(assess: Assess) -> Assess:
    """Also fail a cam that comes within a roller's radius, or a tenth of its own, of the pivot.

    Without this, the smallest cam would be one whose arm has shrunk into it.
    """

    def checked(mechanism: Mechanism) -> Review:
        review = assess(mechanism)
        if "pivot_clearance" in review.figures:
            radius, follower = review.figures["max_radius"], mechanism.follower
            wanted = max(follower.radius * (follower.face == "roller"), radius / 10)
            review.margins["pivot"] = (wanted - review.figures["pivot_clearance"]) / radius
        return review

    return checked


def smallest_layout(assess: Assess, mechanism: Mechanism) -> Mechanism:
    """The design with its follower's `auto` keys chosen for the least outer radius."""
    from scipy.optimize import minimize

    keys, follower = sorted(mechanism.follower.auto), mechanism.follower
    center = mechanism.cam.center
    axis = mechanism.linkage.ground.get(center, 0j) if isinstance(center, str) else center
    checked = with_pivot_check(assess)

    def laid_out(values: dict[str, float]) -> Mechanism:
        chosen = replace(
            follower,
            offset=values.get("offset", follower.offset),
            arm=values.get("arm", follower.arm),
            pivot=axis + values["pivot"] if "pivot" in values else follower.pivot,
            auto=frozenset(),
        )
        return replace(mechanism, follower=chosen)

    def cost(x: Array) -> float:
        values = dict(zip(keys, x[1:] * scale, strict=True))
        if x[0] <= 0 or min(values.get("arm", 1), values.get("pivot", 1)) <= 0:
            return _HOPELESS
        try:
            review = checked(with_base_radius(laid_out(values), x[0] * scale))
        except MechanismError:
            return _HOPELESS
        # A little room is left, so that the rounded layout still has a radius that passes.
        excess = max(margin + 2e-3 * (kind == "pivot") for kind, margin in review.margins.items())
        return float(np.log(review.figures["max_radius"]) + _PENALTY * max(excess, 0))

    given = max(follower.arm, abs(follower.pivot - axis) * ("pivot" not in keys))
    scale = given or max(typical_length(mechanism), follower.radius, abs(follower.offset))
    starts = [
        np.array(
            [size * base, *[{"offset": 0, "pivot": 3, "arm": arm}[key] * size for key in keys]]
        )
        for size in np.geomspace(0.1, 10, 9)
        for base, arm in ((1, 2.8), (0.5, 2.9), (1.5, 2.5))
    ]
    best = min(starts, key=cost)
    for spread in (0.3, 0.1, 0.02):  # Restarts free the simplex from the ridges of a minimax.
        simplex = np.vstack([best, best + spread * best[0] * np.eye(len(best))])
        options = {
            "initial_simplex": simplex,
            "xatol": 1e-4 * best[0],
            "fatol": 1e-5,
            "maxfev": 300,
        }
        best = minimize(cost, best, method="Nelder-Mead", options=options).x
    decimals = 4 - floor(log10(best[0] * scale))
    return laid_out(
        {k: round(float(v * scale), decimals) for k, v in zip(keys, best[1:], strict=True)}
    )
