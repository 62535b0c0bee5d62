import io
import json
from xml.etree import ElementTree

import matplotlib
import matplotlib.image
import numpy as np
import pytest

import camcad
from camcad.writers.review.charts import charts
from tests.support import camcad_command, rise_and_fall
from tests.writers.review.reported import MARKUP, example, failing

SVG = "{http://www.w3.org/2000/svg}"


def test_the_svg_has_the_verdict_and_every_plot_of_the_page(tmp_path):
    (path,) = camcad.write(failing(), tmp_path, "svg")
    root = ElementTree.parse(path).getroot()
    words = " ".join(text.text or "" for text in root.iter(f"{SVG}text"))
    assert {c.key for c in charts(failing())} <= {g.get("id") for g in root.iter(f"{SVG}g")}
    assert f"Do not cut: {len(failing().problems)} problems" in words
    assert "limit 30°" in words
    assert "Not valid past the separation" in words


def test_a_ring_is_hollow_in_the_png(tmp_path):
    (path,) = camcad.write(example("internal"), tmp_path, "png")
    picture = matplotlib.image.imread(io.BytesIO(path.read_bytes()))[:, :620, :3]
    rows, columns = np.nonzero(np.abs(picture - np.array([206, 222, 241]) / 255).max(axis=2) < 0.01)
    metal = columns + 1j * rows
    radii = np.abs(metal - metal.mean())
    assert len(metal) > 10_000
    assert np.percentile(radii, 1) > 0.45 * radii.max()


@pytest.mark.filterwarnings("error")
def test_any_name_stays_text_with_no_warning_and_the_same_bytes(tmp_path):
    design = {
        "name": MARKUP,
        "cam": {"base_radius": 40},
        "follower": {"guide": "translating", "face": "flat"},
        "motion": rise_and_fall(10),
    }
    source = tmp_path / "odd.yaml"
    source.write_text(json.dumps(design))
    run = camcad_command("draw", source, "-o", tmp_path, "--format", "png,svg")
    assert (run.returncode, run.stderr) == (0, "")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30, "savefig.bbox": "tight"}):
        again = camcad.write(camcad.solve(source), tmp_path / "again", "png,svg")
    for path in again:
        assert path.read_bytes() == (tmp_path / "odd" / path.name).read_bytes()
    texts = [text.text for text in ElementTree.parse(again[1]).iter(f"{SVG}text")]
    assert MARKUP in texts
