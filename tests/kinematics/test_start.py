"""However a mechanism is written down, it is put together as its designer meant."""

import numpy as np
import pytest

import camcad
from tests.support import MECHANISMS, rise_and_fall

ECCENTRIC = {"outline": {"circle": 35, "center": [3, 0]}}
PHI = np.radians(np.arange(0, 360, 2))
ARM = {"ground": {"P": [80, 45]}, "links": {"arm": {"P": [0, 0], "Q": [130, 0]}}}
ROLLER_ON_ARM = {"link": "arm", "face": "roller", "radius": 10, "center": [80, 0]}


def solved(**mechanism):
    return camcad.solve({"step": 2, "method": "exact", **mechanism})


def tappet(through, start):
    return {
        "links": {"tap": {"T": [0, 0], "U": [0, 10]}},
        "sliders": [{"link": "tap", "through": [0, through], "angle": 90}],
        "output": {"link": "tap", "start": start},
    }


def arm_angle():
    """Of the arm whose roller rests on top of the eccentric, less 180 degrees."""
    reach = 3 * np.exp(1j * PHI) - (80 + 45j)
    opening = np.arccos((np.abs(reach) ** 2 + 80**2 - 45**2) / (160 * np.abs(reach)))
    return np.degrees(np.angle(-reach) - opening)


@pytest.mark.parametrize(("through", "start"), [(0, 45), (45, 0)])
def test_an_analysed_slider_starts_from_its_start(through, start):
    follower = {"link": "tap", "face": "roller", "radius": 10, "center": "T"}
    s = solved(linkage=tappet(through, start), follower=follower, cam=ECCENTRIC).table()["s"]
    assert s == pytest.approx(3 * np.sin(PHI) + np.sqrt(45**2 - 9 * np.cos(PHI) ** 2) - 45)


@pytest.mark.parametrize(
    ("near", "start"), [({}, 180), ({"Q": [-48, 55]}, 180), ({"Q": [-48, 55]}, 90)]
)
def test_an_analysed_arm_starts_from_near_or_else_from_its_start(near, start):
    linkage = ARM | {"output": {"link": "arm", "start": start}} | ({"near": near} if near else {})
    s = solved(linkage=linkage, follower=ROLLER_ON_ARM, cam=ECCENTRIC).table()["s"]
    assert s == pytest.approx(arm_angle() + 180 - start)


@pytest.mark.parametrize("height", [35, 55])
def test_near_does_not_move_an_anchor(height):
    linkage = ARM | {"output": {"link": "arm", "start": 180}, "near": {"Q": [-48, height]}}
    linkage["ground"] = {"P": [80, 45], "O": {"link": "arm", "at": [80, 45]}}
    solution = solved(linkage=linkage, follower=ROLLER_ON_ARM, cam=ECCENTRIC | {"center": "O"})
    assert solution.table()["s"] == pytest.approx(arm_angle())


def test_a_slotted_output_points_the_way_that_it_starts():
    linkage = {
        "ground": {"P": [80, 45], "C": [100, 45]},
        "links": {
            "lever": {"P": [80, 45], "A": [0, 45]},
            "slot": {"C": [0, 0]},
            "block": {"A": [0, 0]},
        },
        "sliders": [{"link": "block", "guide": "slot"}],
        "output": {"link": "slot", "start": 180},
    }
    follower = {"link": "lever", "face": "roller", "center": "A", "radius": 10}
    s = solved(linkage=linkage, follower=follower, cam=ECCENTRIC).table()["s"]
    assert s == pytest.approx(np.degrees(np.angle(20 + 80 * np.exp(1j * np.radians(arm_angle())))))


@pytest.mark.parametrize("link", ["carrier", "plate", "upper", "lower"])
def test_the_choice_of_output_changes_no_motion(link):
    def multiloop(**settings):
        return camcad.solve(camcad.load(MECHANISMS / "multiloop.yaml", {"step": 2, **settings}))

    solution = multiloop(**{"linkage.output.link": link})
    assert solution.ok
    assert solution.table()["s"] == pytest.approx(
        multiloop().table("links")[f"angle_{link}"], abs=1e-7
    )


def test_an_output_that_the_cam_does_not_drive_is_refused():
    with pytest.raises(camcad.InputError, match="rocker, does not move with the follower"):
        camcad.solve(camcad.load(MECHANISMS / "multiloop.yaml", {"linkage.output.link": "rocker"}))


@pytest.mark.parametrize("through", [["T", "U"], ["U", "T"]])
def test_a_flat_face_works_on_the_side_where_the_cam_is_at_first(through):
    follower = {"link": "tap", "face": "flat", "through": through}
    solution = solved(
        linkage=tappet(0, 0), follower=follower, motion={"formula": "35 + 3*sin(phi)"}
    )
    assert solution.ok
    assert solution.report["min_curvature_radius"] == pytest.approx(35)


def test_start_angle_of_an_offset_flat_face():
    def flat(offset, angle):
        follower = {"guide": "oscillating", "face": "flat", "pivot": [100, 0]}
        return solved(
            follower=follower | {"offset": offset, "start_angle": angle}, motion=rise_and_fall(2)
        )

    assert flat(-30, 185).report["base_radius"] == pytest.approx(30 - 100 * np.sin(np.radians(5)))
    with pytest.raises(camcad.InputError, match="beyond the cam's axis"):
        flat(30, 170)


def test_a_start_angle_on_the_other_side_of_an_analysed_cam_is_refused():
    follower = {"guide": "oscillating", "face": "knife", "pivot": [100, 0], "arm": 90}
    with pytest.raises(camcad.InputError, match="lifts: ccw"):
        solved(follower=follower | {"start_angle": 205}, cam=ECCENTRIC)


def test_a_follower_that_sinks_to_the_far_side_fails_and_is_never_chosen():
    knife = {"guide": "translating", "face": "knife"}
    sunk = solved(cam={"base_radius": 5}, follower=knife, motion={"formula": "-30 + 5*cos(2*phi)"})
    assert "past the cam's axis" in sunk.problems[0]
    arm = {"guide": "oscillating", "face": "roller", "radius": 5, "pivot": [100, 0], "arm": 90}
    motion, limits = {"formula": "-25 + 3*cos(phi)"}, {"pressure_angle": 30}
    sized = solved(cam={"base_radius": "auto"}, follower=arm, motion=motion, limits=limits)
    assert sized.ok
    assert sized.table("links")["y_tip"].min() > 0


def test_a_translating_follower_runs_on_x_equal_to_its_offset():
    knife, motion = {"guide": "translating", "face": "knife"}, rise_and_fall(9)
    in_line = solved(cam={"base_radius": 40}, follower=knife, motion=motion)
    moved = {"cam": {"base_radius": 40, "center": "O"}, "linkage": {"ground": {"O": [10, 5]}}}
    same = solved(**moved, follower=knife | {"offset": 10}, motion=motion)
    assert same.profile == pytest.approx(in_line.profile, abs=2e-6)
    assert (
        "for an in-line one, write offset: 10"
        in solved(**moved, follower=knife, motion=motion).advice[0]
    )
