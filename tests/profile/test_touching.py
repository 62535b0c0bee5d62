"""The follower touches the written cam at every angle and never enters it.

Positions come from textbook formulas, and distances from shapely: neither uses camcad's geometry.
"""

from math import acos, asin, pi

import numpy as np
import pytest
import shapely

import camcad
from tests.support import MECHANISMS, rise_and_fall

PHI = np.radians(np.arange(0, 360, 3.7))


def cycloidal(u):
    u = np.clip(u, 0, 1)
    return u - np.sin(2 * pi * u) / (2 * pi)


def lift_at(phi, lift, over):
    return lift * (cycloidal(phi / np.radians(over)) - cycloidal((phi - pi) / np.radians(over)))


def vertices(solution, index=0):
    return solution.profiles[index].drawn


def signed_distance(cam, points):
    polygon = shapely.Polygon(np.column_stack([cam.real, cam.imag]))
    assert polygon.is_valid
    places = shapely.points(points.real, points.imag)
    return shapely.distance(polygon.exterior, places) * np.where(polygon.contains(places), -1, 1)


def gap(cam, face, radius, point, normal):
    """`point` is a circle's centre or a point of a flat face, in the cam's axes."""
    if face == "flat":
        return ((point[:, None] - cam) / normal[:, None]).real.min(axis=1)
    if face == "concave":
        return radius - np.abs(point[:, None] - cam).max(axis=1)
    return signed_distance(cam, point) - radius


def circle_crossing(a, ra, b, rb, side):
    d = np.abs(b - a)
    return a + ra * (b - a) / d * np.exp(
        1j * side * np.arccos((ra**2 + d**2 - rb**2) / (2 * ra * d))
    )


def random_design(seed, face):
    rng = np.random.default_rng(seed)
    base, over = rng.uniform(40, 70), rng.uniform(125, 170)
    radius = {"roller": rng.uniform(5, 15), "arc": rng.uniform(20, 50), "concave": 6 * base}.get(
        face, 0
    )
    turning = rng.choice([1, -1])
    mechanism = {
        "method": rng.choice(["exact", "characteristic"]),
        "cam": {"base_radius": base, "rotation": "ccw" if turning > 0 else "cw"},
        "follower": {"face": face} | ({"radius": radius} if radius else {}),
    }
    return rng, mechanism, base, over, radius, np.exp(-1j * turning * PHI)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("face", ["knife", "roller", "arc", "flat", "concave"])
def test_translating(face, seed):
    rng, mechanism, base, over, radius, to_cam = random_design(seed, face)
    lift, offset, tilt = rng.uniform(5, 15), rng.uniform(-12, 12), rng.uniform(-20, 20)
    mechanism["follower"] |= {"guide": "translating", "offset": offset}
    normal = 1j * np.exp(1j * np.radians(tilt))
    if face == "flat":
        mechanism["follower"]["tilt"] = tilt
        start = base * normal
    elif face == "concave":
        start = offset - 1j * np.sqrt((radius - base) ** 2 - offset**2)
    else:
        start = offset + 1j * np.sqrt((base + radius) ** 2 - offset**2)
    solution = camcad.solve(mechanism | {"motion": rise_and_fall(lift, over=over)})
    point = (start + 1j * lift_at(PHI, lift, over)) * to_cam
    assert solution.ok
    assert np.abs(gap(vertices(solution), face, radius, point, normal * to_cam)).max() < 1e-3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("face", ["knife", "roller", "arc", "flat", "concave"])
def test_oscillating(face, seed):
    rng, mechanism, base, over, radius, to_cam = random_design(seed + 10, face)
    pitch = abs(base - radius) if face == "concave" else base + radius
    arm, way, lift = rng.uniform(2, 2.6) * base, rng.choice([1, -1]), rng.uniform(3, 7)
    distance, offset = np.hypot(arm, pitch) * rng.uniform(0.97, 1.03), rng.uniform(-5, 5)
    pivot = distance * np.exp(1j * rng.uniform(0, 2 * pi))
    mechanism["follower"] |= {"guide": "oscillating", "pivot": [pivot.real, pivot.imag]}
    mechanism["follower"] |= {"lifts": "ccw" if way > 0 else "cw"}
    mechanism["follower"] |= {"offset": offset} if face == "flat" else {"arm": arm}
    if face == "flat":
        opening = asin((base + offset) / distance)
    else:
        opening = acos((distance**2 + arm**2 - pitch**2) / (2 * distance * arm))
    opening *= -1 if face == "concave" else 1
    along = -pivot / distance * np.exp(1j * way * (opening + np.radians(lift_at(PHI, lift, over))))
    normal = 1j * way * along
    point = pivot - offset * normal if face == "flat" else pivot + arm * along
    solution = camcad.solve(mechanism | {"motion": rise_and_fall(lift, over=over)})
    assert solution.ok
    assert solution.report["base_radius"] == pytest.approx(base)
    assert (
        np.abs(gap(vertices(solution), face, radius, point * to_cam, normal * to_cam)).max() < 1e-3
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("face", ["knife", "roller", "arc", "flat"])
def test_on_the_coupler_of_a_four_bar(face, seed):
    rng, mechanism, base, over, radius, to_cam = random_design(seed + 20, face)
    del mechanism["cam"]["base_radius"]
    height = base + radius
    rough = np.array([-150 + 10j, -60 + 20j, 70 + 15j, 120 + 90j]) + 1j * height
    o, a, b, c = rough + rng.uniform(-8, 8, 4) + 1j * rng.uniform(-8, 8, 4)
    tip, lift = 1j * height, rng.uniform(2, 5)
    xy = {name: [p.real, p.imag] for name, p in zip("OABCT", (o, a, b, c, tip), strict=True)}
    links = {"crank": "OA", "coupler": "ABT", "rocker": "CB"}
    mechanism["linkage"] = {
        "ground": {name: xy[name] for name in "OC"},
        "links": {link: {name: xy[name] for name in names} for link, names in links.items()},
        "output": {"link": "crank"},
    }
    place = {"through": ["T", [1, height]]} if face == "flat" else {"center": "T"}
    mechanism["follower"] |= {"link": "coupler", **place}
    solution = camcad.solve(mechanism | {"motion": rise_and_fall(lift, over=over)})

    moved_a = o + (a - o) * np.exp(1j * np.radians(lift_at(PHI, lift, over)))
    side = np.sign(((b - a) / (c - a)).imag)
    turn = (circle_crossing(moved_a, abs(b - a), c, abs(b - c), side) - moved_a) / (b - a)
    point = (moved_a + turn * (tip - a)) * to_cam
    assert solution.ok
    assert np.abs(gap(vertices(solution), face, radius, point, 1j * turn * to_cam)).max() < 1e-3


def example(name, lift, over=130, **settings):
    settings = {"motion": rise_and_fall(lift, over=over), **settings}
    return camcad.solve(camcad.load(MECHANISMS / f"{name}.yaml", settings))


def arm_end(pivot, arm, opening):
    return (pivot - arm * np.exp(-1j * opening)) * np.exp(-1j * PHI)


def test_groove_holds_the_roller_between_both_flanks():
    solution = example("groove", 14)
    center = arm_end(
        110, 95, acos((110**2 + 95**2 - 48**2) / (2 * 110 * 95)) + np.radians(lift_at(PHI, 14, 130))
    )
    assert signed_distance(vertices(solution, 0), center) == pytest.approx(8, abs=1e-4)
    assert signed_distance(vertices(solution, 1), center) == pytest.approx(-8, abs=1e-4)


def test_internal_cam_surrounds_the_roller():
    solution = example("internal", 12)
    center = 1j * (50 + lift_at(PHI, 12, 130)) * np.exp(-1j * PHI)
    assert signed_distance(vertices(solution), center) == pytest.approx(-10, abs=1e-4)
    assert solution.report["base_radius"] == pytest.approx(60)


@pytest.mark.parametrize("angle", [None, 75])
def test_conjugate_rollers_touch_their_own_cams(angle):
    solution = example("conjugate", 16, **({"conjugate.angle": angle} if angle else {}))
    opening = acos((100**2 + 80**2 - 45**2) / (2 * 100 * 80))
    first = opening + np.radians(lift_at(PHI, 16, 130))
    between = np.radians(angle) if angle else 2 * opening + np.radians(16)
    for index, swing in enumerate((first, first - between)):
        found = signed_distance(vertices(solution, index), arm_end(100, 80, swing))
        assert found == pytest.approx(10, abs=1e-4)


def test_conjugate_flats_keep_their_distance():
    follower = {"guide": "translating", "face": "flat"}
    mechanism = {"cam": {"base_radius": 40}, "follower": follower, "conjugate": {"distance": 95}}
    solution = camcad.solve(mechanism | {"motion": rise_and_fall(10)})
    up, height = 1j * np.exp(-1j * PHI), 40 + lift_at(PHI, 10, 120)
    assert gap(vertices(solution, 0), "flat", 0, up * height, up) == pytest.approx(0, abs=1e-4)
    assert gap(vertices(solution, 1), "flat", 0, up * (height - 95), -up) == pytest.approx(
        0, abs=1e-4
    )


def line_distance(solution, centers):
    line = shapely.LineString(solution.profile)
    return shapely.distance(line, shapely.points(centers.real, centers.imag))


@pytest.mark.parametrize("way", [1, -1])
def test_linear_cam_lies_under_its_roller(way):
    solution = example("linear", 9, **{"cam.rotation": "ccw" if way > 0 else "cw"})
    centers = way * 180 * PHI / (2 * pi) + 1j * (33 + lift_at(PHI, 9, 130))
    assert line_distance(solution, centers) == pytest.approx(8, abs=1e-4)
    assert solution.profile[[0, -1]] == pytest.approx(np.array([[0, 25], [way * 180, 25]]))


@pytest.mark.parametrize("method", ["exact", "characteristic"])
def test_rocking_cam_is_open_over_its_swing(method):
    motion = [{"rise": 15, "over": 120, "law": "cycloidal"}]
    solution = camcad.solve(
        camcad.load(MECHANISMS / "rocking.yaml", {"motion": motion, "method": method})
    )
    phi = PHI[np.radians(120) > PHI]
    centers = 1j * (53 + 15 * cycloidal(phi / np.radians(120))) * np.exp(-1j * phi)
    assert line_distance(solution, centers) == pytest.approx(8, abs=3e-4)
    assert np.abs(vertices(solution)[[0, -1]]) == pytest.approx([45, 60])
    assert not solution.profiles[0].closed


def test_cam_on_a_drag_link():
    solution = example("drag_link", 6)
    b = 30 * np.exp(1j * PHI)
    turn = (circle_crossing(b, 34, 8, 30, -1) - b) / 34
    axis, pivot = b + turn * (17 + 24j), 130 + 40j
    reach = axis[0] - pivot
    opening = acos((abs(reach) ** 2 + 120**2 - 67**2) / (2 * abs(reach) * 120))
    center = pivot + 120 * reach / abs(reach) * np.exp(
        -1j * (opening + np.radians(lift_at(PHI, 6, 130)))
    )
    assert signed_distance(vertices(solution), (center - axis) / turn) == pytest.approx(
        12, abs=1e-4
    )


def test_a_curved_face_touches_the_cam_designed_for_it():
    follower = {"guide": "translating", "face": "curve", "x": "18*cos(t)", "y": "10*sin(t)"}
    mechanism = {"step": 0.25, "cam": {"base_radius": 40}, "follower": follower}
    solution = camcad.solve(mechanism | {"motion": rise_and_fall(12)})
    seen = (
        vertices(solution) * np.exp(1j * PHI)[:, None] - 1j * (50 + lift_at(PHI, 12, 120))[:, None]
    )
    assert np.hypot(seen.real / 18, seen.imag / 10).min(axis=1) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("method", ["exact", "characteristic"])
@pytest.mark.parametrize("face", ["roller", "flat"])
def test_a_velocity_that_jumps_upward_is_followed_round_its_corner(face, method):
    follower = {"guide": "translating", "face": face} | ({"radius": 10} if face == "roller" else {})
    mechanism = {"method": method, "cam": {"base_radius": 40}, "follower": follower}
    solution = camcad.solve(mechanism | {"motion": {"formula": "8 * abs(sin(phi - 0.5)) "}})
    phi = np.append(PHI, 0.5 + np.linspace(-0.01, 0.01, 21))
    up, radius = 1j * np.exp(-1j * phi), follower.get("radius", 0)
    point = up * (40 + radius + 8 * np.abs(np.sin(phi - 0.5)))
    assert solution.ok
    assert np.abs(gap(vertices(solution), face, radius, point, up)).max() < 5e-4
    assert solution.report["lift_error"] < 5e-4
