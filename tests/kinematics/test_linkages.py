"""Linkages against closed forms and against a general root finder."""

import copy

import numpy as np
import pytest
import yaml
from scipy.optimize import fsolve

import camcad
from tests.support import MECHANISMS, rise_and_fall


def case(name):
    return yaml.safe_load((MECHANISMS / f"{name}.yaml").read_text()) | {
        "method": "exact",
        "step": 1,
    }


def lever_driving(links, output, lift, **more):
    """A roller on a lever hinged at P, whose point Q drives the given links."""
    linkage = {
        "ground": {"P": [90, 55], **more.pop("ground", {})},
        "links": {"lever": {"P": [90, 55], "R": [0, 55], "Q": [90, 155]}, **links},
        "output": output,
        **more,
    }
    follower = {"link": "lever", "face": "roller", "center": "R", "radius": 12}
    return {"step": 1, "linkage": linkage, "follower": follower, "motion": rise_and_fall(lift)}


def point(table, name):
    return table[f"x_{name}"] + 1j * table[f"y_{name}"]


SLOTTED = lever_driving(
    {"block": {"Q": [0, 0]}, "slotted": {"G": [0, 0]}},
    {"link": "slotted", "start": 90},
    8,
    ground={"G": [90, -45]},
    sliders=[{"link": "block", "guide": "slotted"}],
    near={"Q": [90, 155]},
)
YOKE = lever_driving(
    {"block": {"Q": [0, 0]}, "yoke": {}},
    {"link": "yoke"},
    20,
    sliders=[{"link": "block", "guide": "yoke", "angle": 90}, {"link": "yoke", "through": [90, 0]}],
    near={"Q": [90, 155]},
)
SLIDER_CRANK = case("ram") | {"motion": rise_and_fall(12)}
SLIDER_CRANK["linkage"]["output"] = {"link": "bell_crank"}
COUPLER = lever_driving(
    {"coupler": {"Q": [90, 155], "S": [190, 165]}, "rocker": {"S": [190, 165], "G": [230, 100]}},
    {"link": "coupler"},
    5,
    ground={"G": [230, 100]},
)


def true_triad():
    """The lever's pin carries one leg of a triad, and the output drives another."""
    mechanism = case("multiloop")
    linkage = mechanism["linkage"]
    for link in ("crank", "coupler", "rocker"):
        del linkage["links"][link]
    del linkage["input"]
    return mechanism | {"cam": {"center": [28, 30]}, "motion": rise_and_fall(6)}


def test_slider_crank():
    links = camcad.solve(SLIDER_CRANK).table("links")
    q = 90 + 55j + 100j * np.exp(1j * np.radians(links["angle_bell_crank"]))
    assert links["x_S"] == pytest.approx(q.real + np.sqrt(140**2 + 15**2 - (q.imag - 140) ** 2))


def test_scotch_yoke():
    solution = camcad.solve(YOKE)
    lever = np.radians(solution.table("links")["angle_lever"])
    assert -100 * np.sin(lever) == pytest.approx(solution.table()["s"], abs=1e-8)


def test_slotted_link():
    """The pivot of the slot lies on the lever's circle, so it turns half as far."""
    solution = camcad.solve(SLOTTED)
    assert solution.table("links")["angle_lever"] == pytest.approx(
        2 * solution.table()["s"], abs=1e-8
    )


def test_triad_agrees_with_a_root_finder():
    solution = camcad.solve(true_triad())
    links, guess = solution.table("links"), [75, 100, 0]
    for k in range(0, 360, 10):
        f = -60 + 95j + (55 - 5j) * np.exp(1j * np.radians(solution.table()["s"][k]))

        def misses(x, f=f):
            g, turn = complex(*x[:2]), np.exp(1j * x[2])
            return [
                abs(g - f) - abs(80 + 10j),
                abs(g + turn * (40 + 30j) - (110 + 190j)) - abs(5 - 60j),
                abs(g + turn * (45 - 10j) - (180 + 90j)) - 60,
            ]

        guess = fsolve(misses, guess, xtol=1e-11)
        assert point(links, "G")[k] == pytest.approx(complex(*guess[:2]), abs=1e-7)


@pytest.mark.parametrize(
    "mechanism",
    [case("triad"), case("paper_fourbar"), SLOTTED, YOKE, SLIDER_CRANK, COUPLER, true_triad()],
)
def test_derivatives_match_differences(mechanism):
    solution, h = camcad.solve(mechanism), 1e-5
    state = solution.state(1.0 + h * np.array([-1, 0, 1]))
    for pose in state.poses.values():
        for path in pose:
            for k in range(3):
                difference = (path[k][2] - path[k][0]) / (2 * h)
                assert path[k + 1][1] == pytest.approx(difference, rel=1e-5, abs=1e-4)


@pytest.mark.parametrize("mechanism", [case("paper_fourbar"), true_triad(), COUPLER])
def test_the_branch_does_not_depend_on_the_step(mechanism):
    fine, coarse = (camcad.solve(mechanism | {"step": s, "method": "exact"}) for s in (1, 120))
    assert coarse.profile == pytest.approx(fine.profile[119::120], abs=2e-6)


def test_near_picks_the_other_assembly():
    mechanism = case("paper_fourbar")
    mechanism["linkage"]["near"] = {"B": [17, -42]}
    assert camcad.solve(mechanism).table("links")["y_B"][0] < -40


def changed(mechanism, change):
    mechanism = copy.deepcopy(mechanism)
    change(mechanism["linkage"])
    return mechanism


PARALLELOGRAM = lever_driving(
    {"coupler": {"Q": [90, 155], "S": [190, 155]}, "rocker": {"S": [190, 155], "G": [190, 55]}},
    {"link": "lever"},
    100,
    ground={"G": [190, 55]},
)


@pytest.mark.parametrize(
    ("mechanism", "words"),
    [
        (
            case("ram") | {"motion": rise_and_fall(100)},
            r"cannot close from 8\d\.\d° to 21\d\.\d°: bell_crank \(100\) and rod \(140.8\) would "
            "have to span 254.6",
        ),
        (true_triad() | {"motion": rise_and_fall(150)}, r"cannot close from \d+\.\d° to \d+\.\d°"),
        (PARALLELOGRAM, r"dead point .*\d°.*coupler and rocker lie in line"),
        (changed(case("triad"), lambda m: m["links"].pop("stay")), "too many freedoms"),
        (
            changed(case("triad"), lambda m: m["links"]["rod"].update(H=[170, 110])),
            "too few freedoms",
        ),
        (
            changed(
                COUPLER, lambda m: m.update(near={"S": [160, 127.5]}, output={"link": "lever"})
            ),
            "two ways",
        ),
    ],
)
def test_linkages_that_cannot_work_are_refused(mechanism, words):
    with pytest.raises(camcad.InputError, match=words):
        camcad.solve(mechanism)


def test_a_cam_on_a_link_that_only_rocks_cannot_be_designed():
    mechanism = case("multiloop") | {"motion": rise_and_fall(3)}
    del mechanism["cam"]["outline"]
    with pytest.raises(camcad.InputError, match="does not go once round the cam"):
        camcad.solve(mechanism)
