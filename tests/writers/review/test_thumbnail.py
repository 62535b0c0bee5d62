from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from camcad.writers.review.thumbnail import thumbnail
from tests.support import EXAMPLES
from tests.writers.review.reported import MARKUP, example, failing, roller


@pytest.mark.parametrize("name", [path.stem for path in EXAMPLES])
def test_every_example_fits(name):
    text = thumbnail(example(name))
    assert len(text.encode()) < 3000
    assert ElementTree.fromstring(text).tag.endswith("svg")


def test_it_has_the_cams_shape_the_right_way_up():
    solution = example("roller")
    path = ElementTree.fromstring(thumbnail(solution)).find("*[@class='profile']").get("d")
    drawn = np.array(path.strip("MZ").split(), dtype=float).reshape(-1, 2) * [1, -1]
    small, true = (
        shapely.Polygon((p - p.min(axis=0)) / np.ptp(p[:, 0])) for p in (drawn, solution.profile)
    )
    assert small.hausdorff_distance(true) < 0.006


def test_many_holes_and_any_name_still_fit():
    bolts = {"count": 36, "diameter": 3, "circle": 60}
    text = thumbnail(roller(name=MARKUP, cam={"base_radius": 40, "bolts": bolts}))
    assert len(text) < 3000
    assert "script" not in text


def test_a_failing_design_is_red():
    assert "#b3261e" in thumbnail(failing())
    assert "#b3261e" not in thumbnail(example("roller"))
