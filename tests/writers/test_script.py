import ezdxf
import numpy as np
import pytest

import camcad
from tests.support import MECHANISMS, require
from tests.tools.librecad_replay import replay

SQUARE = {
    "step": 90,
    "cam": {"base_radius": 10},
    "follower": {"guide": "translating", "face": "knife"},
    "motion": [{"dwell": 360}],
}
POINTS = ["10.000000,0.000000", "0.000000,-10.000000", "-10.000000,0.000000", "0.000000,10.000000"]


@pytest.mark.parametrize(
    ("dialect", "lines"),
    [
        ("paper", ["PLINE", *POINTS, "C"]),
        ("librecad", ["polyline", *POINTS, "close", "kill"]),
        (
            "portable",
            [";polyline", "_.PLINE", *[f"_NON\n{p}" for p in POINTS], "_C", ";close;kill"],
        ),
    ],
)
def test_dialects(dialect, lines, tmp_path):
    script, values = camcad.write(camcad.solve(SQUARE), tmp_path, "scr,txt", script=dialect)
    assert script.read_bytes() == "".join(line + "\n" for line in lines).encode()
    assert values.read_text().split() == [f"{90 * k + 90}.000000,{p}" for k, p in enumerate(POINTS)]


@pytest.mark.parametrize(
    ("name", "dialect"),
    [
        ("paper_flat", "portable"),
        ("groove", "portable"),
        ("linear", "portable"),
        ("ram", "librecad"),
    ],
)
def test_librecad_replays_the_script(name, dialect, tmp_path):
    require("librecad", "Xvfb", "xdotool")
    solution = camcad.solve(camcad.load(MECHANISMS / f"{name}.yaml", {"step": 1}))
    (script,) = camcad.write(solution, tmp_path, "scr", script=dialect)
    replay(script, tmp_path / "replayed.dxf", None, 240)
    entities = list(ezdxf.readfile(tmp_path / "replayed.dxf").modelspace())
    assert len(entities) == len(solution.profiles)
    for entity, profile in zip(entities, solution.profiles, strict=True):
        assert (entity.dxftype(), entity.closed) == ("LWPOLYLINE", profile.closed)
        found = np.array([complex(*point) for point in entity.get_points("xy")])
        assert found == pytest.approx(profile.points, abs=1e-9)
