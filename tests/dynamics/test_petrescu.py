"""The printed equations, typed in as they stand, with the misprints corrected."""

from math import pi

import numpy as np
import pytest

import camcad
from tests.support import MECHANISMS

R0, H, X0, K, SPRING, TAPPET, CAM, SPEED = 0.013, 0.008, 0.03, 5e6, 2e4, 0.1, 0.2, pi * 5500 / 60


def table(settings):
    return camcad.solve(camcad.load(MECHANISMS / "valve.yaml", settings)).table("petrescu")


def test_rise_and_fall_each_use_their_own_angle():
    motion = [
        {"rise": 8, "over": 100, "law": "harmonic"},
        {"fall": 8, "over": 140, "law": "harmonic"},
    ]
    found = table({"motion": [*motion, {"dwell": 120}], "step": 1})
    span = np.radians(np.where(found["phi"] < 100, 100, 140))
    s, v = found["s"], found["s_prime"]
    a = CAM * (R0**2 + H**2 / 8 + R0 * H / 2) + (CAM / 8 + TAPPET / 4) * (pi * H / span) ** 2
    b = CAM * (R0 + s) ** 2 + (CAM + 2 * TAPPET) * v**2
    assert found["omega2"] == pytest.approx(SPEED**2 * a / b, rel=1e-7)


def test_displacement_with_a_valve_mass_and_the_dynamic_kinematics():
    found = table({"dynamics.valve_mass": 0.06})
    s, v, a, d = found["s"], found["s_prime"], found["s_prime2"], found["D"]
    assert d == pytest.approx(1 + (a * (R0 + s) - v**2) / ((R0 + s) ** 2 + v**2))
    both = K + SPRING
    kinetic = (K**2 / both * 0.06 + both * TAPPET) * found["omega2"] * (d * v) ** 2
    stored = (SPRING**2 + 2 * SPRING * K) * s**2 + 2 * SPRING * X0 * both * s
    change = -(stored + kinetic) / (2 * (s + SPRING * X0 / both) * both**2)
    assert found["x_valve"] == pytest.approx(s + change, abs=1e-12)
    slope = np.gradient(found["dynamic_velocity"], np.radians(0.1)) * SPEED
    assert found["dynamic_acceleration"][5:1790] == pytest.approx(slope[5:1790], abs=1)


def test_the_speed_change_solves_equation_37():
    found, step = table({}), pi / 180
    s, v, change = found["s"], found["s_prime"], found["d_omega"]
    inertia = (CAM * (R0 + s) ** 2 + (CAM + 2 * TAPPET) * v**2) / 2
    growth = -found["epsilon"] / found["omega2"]
    moment = (K * (s - found["x"]) - SPRING * (X0 + found["x"])) * found["x_prime"]
    speed = SPEED + change
    assert speed * change == pytest.approx((moment / inertia - growth * speed**2) * step, abs=1e-6)


def test_with_no_stiffness_the_train_is_rigid():
    found = table({"dynamics.stiffness": None, "dynamics.damping": None})
    assert found["x"] == pytest.approx(found["s"], abs=1e-9)
    assert found["omega2"] == pytest.approx(table({})["omega2"])
