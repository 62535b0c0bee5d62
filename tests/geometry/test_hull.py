import numpy as np
import pytest
from scipy.spatial import ConvexHull

from camcad.geometry import hull

T = np.linspace(0, 2 * np.pi, 36000, endpoint=False)
RNG = np.random.default_rng(1)
SHAPES = {
    "circle": np.exp(1j * T),
    "two hollows": (15 + 10 * np.minimum(np.cos(T), 0) ** 2) * np.exp(-1j * T),
    "twelve lobes": (30 + 3 * np.cos(12 * T + 0.1)) * np.exp(1j * T) + 500,
    "swallowtails": (5 + 3 * np.cos(3 * T) - 9j * np.sin(3 * T)) * np.exp(1j * T),
    "cloud": RNG.normal(size=5000) + 1j * RNG.normal(size=5000),
    "noisy ring": np.exp(1j * T[::10]) * (1 + 1e-4 * RNG.normal(size=3600)),
}


@pytest.mark.parametrize("name", SHAPES)
def test_agrees_with_qhull(name):
    points = SHAPES[name]
    expected = ConvexHull(np.column_stack([points.real, points.imag])).vertices
    found = hull.convex_cover(points)
    assert list(np.roll(found, -found.argmin())) == list(np.roll(expected, -expected.argmin()))


def test_points_on_an_edge_count():
    square = np.array([0, 1, 2, 2 + 2j, 1 + 1j, 2j, 1j])
    assert sorted(hull.convex_cover(square)) == [0, 1, 2, 3, 5, 6]


def test_a_smooth_cam_needs_few_wraps(monkeypatch):
    calls, wrap = [], hull._wrap
    monkeypatch.setattr(hull, "_wrap", lambda *given: calls.append(1) or wrap(*given))
    assert len(hull.convex_cover(SHAPES["two hollows"])) > 30000
    assert len(calls) < 100
