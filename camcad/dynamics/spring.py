"""What the spring must do to keep the follower on the cam."""

from math import inf, sqrt

import numpy as np

from camcad.dynamics.rigid import Demand
from camcad.geometry.grid import Grid
from camcad.geometry.jet import Array


def least_preload(grid: Grid, demand: Demand, speed: float) -> float:
    return max(grid.highest(_per_preload(-demand.total(speed, 0.0), demand)).value, 0.0)


def proposed_preload(grid: Grid, demand: Demand, speed: float, margin: float) -> float:
    """Enough for the spring's force to exceed, by `margin`, all that would part the contact.

    Where the rate alone does that, it is a tenth of the largest such force, to hold the dwells.
    """
    parting = _per_preload(demand.resisting - demand.total(speed, 0.0), demand)
    needed = grid.highest((1 + margin) * parting - _per_preload(demand.resisting, demand)).value
    return max(needed, 0.1 * float(np.abs(parting).max()))


def jump_speed(grid: Grid, demand: Demand, preload: float) -> float:
    """The least speed at which the contact force falls to zero; infinite if there is none."""
    holding = demand.total(0.0, preload)
    if holding.min() < -1e-12 * np.abs(holding).max():
        return 0.0
    worst = grid.highest(-demand.inertia / np.maximum(holding, 1e-300)).value
    return 1 / sqrt(worst) if worst > 0 else inf


def _per_preload(work: Array, demand: Demand) -> Array:
    """Where the output stands at a dead centre, the spring has no hold, and no preload helps."""
    holds = demand.spring > 1e-6 * np.abs(demand.spring).max()
    return np.where(holds, work / np.where(holds, demand.spring, 1), 0.0)
