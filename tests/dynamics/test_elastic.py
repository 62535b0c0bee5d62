from math import pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import camcad
from tests.support import MECHANISMS


def valve(settings):
    return camcad.solve(camcad.load(MECHANISMS / "valve.yaml", settings))


@pytest.mark.parametrize("ratio", [1, 1.6])
def test_an_eccentric_follows_the_closed_form(ratio):
    settings = {
        "dynamics.stiffness": 100,
        "dynamics.rocker_ratio": ratio,
        "dynamics.valve_mass": 0.05,
    }
    solution = valve({"motion": {"formula": "4 * (1 - cos(phi))"}, **settings})
    table, speed, mass = solution.table("dynamics"), 2750 * pi / 30, 0.05 + 0.1 / ratio**2
    coupling = 1e5 + 2j * 0.05 * sqrt(1.2e5 * mass) * speed
    wave = -4 * ratio * np.exp(1j * np.radians(table["phi"]))
    gain = coupling / (coupling + 2e4 - mass * speed**2)
    assert table["x"] == pytest.approx(4 * ratio / 1.2 + (gain * wave).real, abs=1e-6)
    force = 600 + 20 * table["x"] - mass * speed**2 * (gain * wave).real / 1000
    assert table["elastic_force"] == pytest.approx(ratio * force, abs=1e-3)
    frequency = solution.report["dynamics"]["elastic"]["natural_frequency"]
    assert frequency == pytest.approx(sqrt(1.2e5 / mass) / (2 * pi))


def test_agrees_with_an_integrator():
    speed, damping = 2750 * pi / 30, 2 * 0.05 * sqrt(5.02e6 * 0.1)

    def rates(time, state):
        phi = speed * time % (2 * pi)
        s, v = (
            (4e-3 * (1 - np.cos(2 * phi)), 8e-3 * speed * np.sin(2 * phi)) if phi < pi else (0, 0)
        )
        x, velocity = state
        return velocity, (damping * (v - velocity) + 5e6 * (s - x) - 2e4 * x) / 0.1

    times = (4 * pi + np.radians(np.arange(360))) / speed
    found = solve_ivp(rates, (0, times[-1]), [0, 0], "DOP853", times, rtol=1e-9, atol=1e-12)
    assert valve({"step": 1}).table("dynamics")["x"] == pytest.approx(found.y[0] * 1000, abs=1e-5)


def test_the_sweep_shows_resonance_and_the_first_loss_of_contact():
    soft = {"motion": {"formula": "0.2 * (1 - cos(phi))"}, "dynamics.stiffness": 5}
    soft |= {"dynamics.spring": {"rate": 0, "preload": 5}, "dynamics.rpm": 1500}
    solution = valve(soft)
    sweep, jump = solution.table("sweep"), solution.report["dynamics"]["elastic"]["jump_rpm"]
    assert sweep["rpm"][sweep["max_error"].argmax()] == pytest.approx(sqrt(5e4) * 30 / pi, rel=0.01)
    assert valve(soft | {"dynamics.rpm": jump * 0.999}).ok
    lost = valve(soft | {"dynamics.rpm": jump * 1.001})
    assert "not valid past that separation" in lost.problems[0]
    assert lost.report["dynamics"]["elastic"]["valid"] is False
