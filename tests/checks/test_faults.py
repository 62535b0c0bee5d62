"""Each check against a closed form, with the angles where it fails."""

from math import pi, radians

import numpy as np
import pytest
import shapely

import camcad
from tests.support import MECHANISMS, rise_and_fall

PHI = np.linspace(0, 2 * pi, 360001)


def solved(face, base, motion, follower=None, cam=None, **more):
    follower = {"guide": "translating", "face": face, **(follower or {})}
    cam = {"base_radius": base, **(cam or {})}
    return camcad.solve(
        {"method": "exact", "step": 5, "cam": cam, "follower": follower, "motion": motion} | more
    )


def angles(solution, kind):
    return [
        a for f in solution.report["faults"] if f["kind"] == kind for s in f["angles"] for a in s
    ]


def crossings(excess):
    return list(np.degrees(PHI[1:][np.diff(excess > 0)]))


def wave(height, lobes):
    """A motion's formula, and s, s' and s'' on PHI."""
    c, s = np.cos(lobes * PHI), np.sin(lobes * PHI)
    formula = {"formula": f"{height} * (1 - cos({lobes} * phi))"}
    return formula, height * (1 - c), height * lobes * s, height * lobes**2 * c


def test_pressure_angle_of_an_offset_roller():
    motion, s, v, _ = wave(10, 2)
    solution = solved(
        "roller", 30, motion, {"radius": 10, "offset": 5}, limits={"pressure_angle": 25}
    )
    pressure = np.degrees(np.abs(np.arctan((v - 5) / (np.sqrt(40**2 - 25) + s))))
    assert solution.report["max_pressure_angle"] == pytest.approx(pressure.max(), abs=1e-6)
    assert angles(solution, "pressure_angle") == pytest.approx(crossings(pressure - 25), abs=0.01)


def test_convex_and_concave_radii_of_a_roller_cam():
    motion, s, v, a = wave(5, 4)
    limits = {"curvature_radius": 12, "concave_radius": 60}
    solution, r = solved("roller", 30, motion, {"radius": 10}, limits=limits), 40 + s
    bend = (r**2 + 2 * v**2 - r * a) / (r**2 + v**2) ** 1.5
    assert solution.report["min_curvature_radius"] == pytest.approx(1 / bend.max() - 10, abs=1e-6)
    assert solution.report["min_concave_radius"] == pytest.approx(10 - 1 / bend.min(), abs=1e-6)
    assert angles(solution, "curvature_radius") == pytest.approx(crossings(bend - 1 / 22), abs=0.01)
    wrapped = np.roll(crossings(-bend - 1 / 50), -1)
    assert angles(solution, "concave_radius") == pytest.approx(wrapped, abs=0.01)


def test_undercut_under_a_flat_face_and_its_cure(tmp_path):
    motion, s, _, a = wave(5, 3)
    solution = solved("flat", 20, motion)
    assert solution.report["undercut"] is True
    assert angles(solution, "undercut") == pytest.approx(crossings(-(20 + s + a)), abs=0.01)
    assert solution.advice[0] == "a base radius of 35 mm would pass"
    names = {path.name for path in camcad.write(solution, tmp_path, "dxf,cut,nc,xyz")}
    assert names == {"cam.dxf"}


def test_the_roller_that_would_pass():
    motion, *_ = wave(5, 5)
    solution = solved("roller", 20, motion, {"radius": 20})
    # At the nose the pitch radius is R = 30 + r, and its curvature (R + 125) / R².
    largest = 900 / 95
    assert solution.report["undercut"] is True
    assert f"a roller of radius {np.floor(largest * 1e5) / 1e5} mm would pass" in solution.advice


@pytest.mark.parametrize(("face", "keys"), [("roller", {"radius": 5}), ("flat", {})])
def test_the_corners_of_a_uniform_law_undercut(face, keys):
    solution = solved(face, 200, rise_and_fall(5, "uniform"), keys)
    assert angles(solution, "undercut") == pytest.approx([120, 120, 180, 180])


def test_a_knife_takes_the_corners_of_a_uniform_law():
    solution = solved("knife", 50, rise_and_fall(5, "uniform"))
    assert solution.ok
    assert solution.report["min_curvature_radius"] == 0


@pytest.mark.parametrize(
    "bump",
    [
        "1e-5 * exp(-((degrees(phi) - 47.123) / 0.01)^2)",
        "1e-7 * sin(pi * (degrees(phi) - 47.122) / 0.002)^4"
        " if 47.122 < degrees(phi) < 47.124 else 0",
    ],
)
def test_a_narrow_fault_between_steps_is_found(bump):
    solution = solved("roller", 40, {"formula": bump}, {"radius": 10})
    assert angles(solution, "undercut") == pytest.approx([47.123] * 2, abs=0.01)


def test_extremes_do_not_depend_on_the_step():
    reports = [
        camcad.solve(camcad.load(MECHANISMS / "ram.yaml", {"step": s})).report for s in (0.1, 9)
    ]
    for key in ("max_pressure_angle", "min_curvature_radius", "min_transmission_angle"):
        assert reports[0][key] == reports[1][key]


def test_a_flat_face_that_is_too_short():
    motion, _, v, _ = wave(5, 2)
    solution = solved("flat", 40, motion, {"width": 16})
    assert solution.report["face_width"] == pytest.approx(20)
    assert angles(solution, "face_too_short") == pytest.approx(crossings(np.abs(v) - 8), abs=0.01)


def test_an_oscillating_face_that_is_too_short():
    assert camcad.solve(camcad.load(MECHANISMS / "paper_flat.yaml", {"follower.arm": 38.3})).ok
    short = camcad.solve(camcad.load(MECHANISMS / "paper_flat.yaml", {"follower.arm": 38.1}))
    assert short.report["face_range"][1] == pytest.approx(
        np.sqrt((np.hypot(30, 20) + 5) ** 2 - 15**2)
    )
    assert len(angles(short, "face_too_short")) == 2


def test_a_follower_that_strikes_another_part_of_the_cam():
    """The tail of this hook reaches back into the lobe, though its tip follows the motion."""
    hook = {"x": "20 * t", "y": "8 * t^2 - 4.5 * t^4", "range": [-0.5, 1.4]}
    solution = solved("curve", 60, rise_and_fall(20), hook)
    assert not solution.report["undercut"]
    assert angles(solution, "collision")
    assert solved("curve", 60, rise_and_fall(20), hook | {"range": [-0.9, 0.9], "y": "8*t^2"}).ok


def test_a_bore_and_a_keyway_that_break_through():
    motion, s, *_ = wave(5, 1)
    solution = solved("knife", 10, motion, cam={"bore": 22})
    assert solution.report["min_wall"] == pytest.approx(-1, abs=1e-3)
    assert angles(solution, "hole") == pytest.approx(crossings(1 - s)[::-1], abs=0.02)
    keyed = {"bore": 16, "keyway": {"width": 5, "depth": 2.3}}
    assert not solved("knife", 10, motion, cam=keyed).ok
    keyed["keyway"]["angle"] = 270
    assert solved("knife", 10, motion, cam=keyed).ok


def test_a_motion_that_sinks_past_the_axis():
    motion = {"formula": "-6 * (1 - cos(phi))"}
    assert angles(solved("flat", 10, motion), "axis") == pytest.approx([131.81, 228.19], abs=0.01)
    assert angles(solved("knife", 10, motion), "lock")


def test_transmission_angle_of_a_rod_on_a_slider():
    solution = camcad.solve(camcad.load(MECHANISMS / "ram.yaml", {"limits.transmission_angle": 85}))
    links = solution.table("links")
    slope = np.degrees(np.arctan((links["y_Q"] - 140) / (links["x_S"] - links["x_Q"])))
    assert solution.report["min_transmission_angle"] == pytest.approx(90 - slope.max(), abs=1e-6)
    assert angles(solution, "transmission_angle")


def test_transmission_angle_of_a_four_bar():
    roller = {"link": "rocker", "face": "roller", "center": [30, 20], "radius": 5}
    settings = {
        "follower": roller,
        "cam.center": [-20, 60],
        "motion": rise_and_fall(40),
        "step": 0.5,
    }
    solution = camcad.solve(camcad.load(MECHANISMS / "paper_fourbar.yaml", settings))
    links = solution.table("links")
    between = np.radians(links["angle_coupler"] - links["angle_crank"])
    worst = np.degrees(np.arcsin(np.abs(np.sin(between)))).min()
    assert solution.report["min_transmission_angle"] == pytest.approx(worst, abs=0.01)


def test_the_convex_cover_gives_the_motion_of_the_hull():
    solution = camcad.solve(MECHANISMS / "convex_cover.yaml")
    wanted = 10 * np.minimum(np.cos(PHI[:-1:10]), 0) ** 2
    curve = (15 + wanted) * 1j * np.exp(-1j * PHI[:-1:10])
    cover = shapely.MultiPoint(np.column_stack([curve.real, curve.imag])).convex_hull
    assert shapely.Polygon(solution.profile).area == pytest.approx(cover.area, rel=1e-5)
    ray = 100j * np.exp(-1j * radians(96.5))
    reach = cover.intersection(shapely.LineString([(0, 0), (ray.real, ray.imag)])).length
    assert solution.table()["s"][965] == pytest.approx(reach - 15, abs=1e-5)
    change = np.abs(solution.table()["s"] - wanted[::10]).max()
    assert solution.report["cover_lift_change"] == pytest.approx(change, rel=1e-3)
