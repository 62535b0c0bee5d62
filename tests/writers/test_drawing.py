import os
import re
import subprocess
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox

import camcad
from tests.support import EXAMPLES, MECHANISMS, camcad_command, require


def drawn(tmp_path, name, settings=None):
    solution = camcad.solve(camcad.load(MECHANISMS / f"{name}.yaml", settings))
    (path,) = camcad.write(solution, tmp_path, "dxf")
    return solution, ezdxf.readfile(path)


def follower_layers(document):
    return sorted(layer.dxf.name for layer in document.layers if "FOLLOWER" in layer.dxf.name)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_audit_is_clean_and_the_view_holds_the_drawing(path, tmp_path):
    _, document = drawn(tmp_path, path.stem)
    audit = document.audit()
    assert not audit.errors
    assert not audit.fixes
    box, (view,) = bbox.extents(document.modelspace()), document.viewports.get("*Active")
    assert box.size.y <= view.dxf.height <= 1.3 * max(box.size.x, box.size.y)
    assert view.dxf.center.distance(box.center) < 0.02 * view.dxf.height


def test_the_cam_is_one_closed_polyline_with_the_tables_points(tmp_path):
    solution, document = drawn(tmp_path, "roller")
    (cam,) = document.modelspace().query('*[layer=="CAM"]')
    assert (cam.dxftype(), cam.closed) == ("LWPOLYLINE", True)
    assert np.array(cam.get_points("xy")) == pytest.approx(solution.profile, abs=1e-12)
    assert document.modelspace().query('*[layer=="LINKAGE"]')
    assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == (4, 1)


def test_inches_are_declared(tmp_path):
    header = drawn(tmp_path, "roller", {"units": "in"})[1].header
    assert (header["$INSUNITS"], header["$MEASUREMENT"]) == (1, 0)


def test_a_layer_for_each_follower_position(tmp_path):
    _, document = drawn(tmp_path, "roller")
    assert follower_layers(document) == [f"FOLLOWER_{angle:03}" for angle in range(0, 360, 10)]
    (roller,) = document.modelspace().query('*[layer=="FOLLOWER_180"]')
    assert tuple(roller.dxf.center) == pytest.approx((-8, -np.sqrt(50**2 - 64) - 25, 0))
    assert follower_layers(drawn(tmp_path, "roller", {"drawing.positions": "none"})[1]) == []
    halves = follower_layers(drawn(tmp_path, "roller", {"drawing.positions": 22.5})[1])
    assert halves[:3] == ["FOLLOWER_000", "FOLLOWER_022_5", "FOLLOWER_045"]


def test_a_fault_is_marked_where_it_is(tmp_path):
    solution, document = drawn(tmp_path, "roller", {"limits.pressure_angle": 25})
    ((first, last),) = solution.report["faults"][0]["angles"]
    (mark,) = document.modelspace().query('LWPOLYLINE[layer=="FAULTS"]')
    ends = np.array(mark.get_points("xy"))[[0, -1]]
    assert ends == pytest.approx(solution.profile[[round(first * 10), round(last * 10)]], abs=0.4)
    words = " ".join(text.dxf.text for text in document.modelspace().query("TEXT"))
    assert solution.problems[0] in words


def test_drawing_into_a_callers_block():
    document = ezdxf.new()
    block = document.blocks.new("PART")
    camcad.draw(camcad.solve(MECHANISMS / "groove.yaml"), block)
    assert {"CAM", "CAM_OUTER", "HOLES"} <= {entity.dxf.layer for entity in block}
    assert len(document.modelspace()) == 0


def test_the_same_input_gives_the_same_bytes(tmp_path):
    def run(seed):
        folder = tmp_path / seed
        environment = os.environ | {"PYTHONHASHSEED": seed}
        camcad_command(
            "draw", MECHANISMS / "groove.yaml", "-o", folder, "--format", "all", env=environment
        )
        return {path.name: path.read_bytes() for path in (folder / "groove").iterdir()}

    first, second = run("1"), run("2")
    assert len(first) > 12
    assert [name for name in first if first[name] != second[name]] == []


def test_openscad_extrudes_the_cam_to_the_right_volume(tmp_path):
    require("openscad")
    drawn(tmp_path, "paper_flat", {"step": 0.5})
    (tmp_path / "cam.scad").write_text('linear_extrude(10) import("paper_flat.dxf", layer="CAM");')
    subprocess.run(
        ["openscad", "-o", "cam.stl", "cam.scad"], cwd=tmp_path, check=True, capture_output=True
    )
    corners = re.findall(r"vertex (\S+) (\S+) (\S+)", Path(tmp_path, "cam.stl").read_text())
    volume = np.linalg.det(np.array(corners, dtype=float).reshape(-1, 3, 3)).sum() / 6
    assert volume == pytest.approx(np.pi * 10**2 * 10, rel=1e-4)
