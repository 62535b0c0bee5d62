"""Equations 21 and 27 of Popa and Popa: the contact's motion, by way of either body."""

import numpy as np
import pytest

import camcad
from tests.support import MECHANISMS


@pytest.mark.parametrize(
    "name", ["multiloop", "paper_fourbar", "triad", "drag_link", "curved_face"]
)
def test_both_sides_agree_with_each_other_and_with_differences(name):
    table = camcad.solve(camcad.load(MECHANISMS / f"{name}.yaml", {"step": 0.1})).table("contact")

    def vector(prefix):
        return table[f"{prefix}x"] + 1j * table[f"{prefix}y"]

    for body in ("cam", "follower"):
        velocity = vector(f"{body}_v") + vector(f"{body}_relative_v")
        acceleration = sum(vector(f"{body}_{term}") for term in ("a", "coriolis_a", "relative_a"))
        assert np.abs(velocity - vector("v")).max() < 1e-7
        assert np.abs(acceleration - vector("a")).max() < 1e-6
    for path, rate in (("", "v"), ("v", "a")):
        miss = np.abs(np.gradient(vector(path), np.radians(0.1)) - vector(rate))
        assert np.percentile(miss, 95) < 1e-4 * np.abs(vector(rate)).max()
    slip = vector("follower_v") - vector("cam_v")
    assert np.abs(table["sliding"]) == pytest.approx(np.abs(slip), abs=1e-7)


def test_a_flat_tappet_slides_at_the_base_radius_plus_its_lift():
    solution = camcad.solve(MECHANISMS / "valve.yaml")
    assert np.abs(solution.table("contact")["sliding"]) == pytest.approx(13 + solution.table()["s"])
