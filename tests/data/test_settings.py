"""Dotted keys, as `--set` and a table of variants give them."""

import numpy as np
import pytest

import camcad
from tests.data.mechanism_text import CLEAN, assert_same, changed, loaded, mistakes
from tests.support import MECHANISMS


@pytest.mark.parametrize(
    ("settings", "text"),
    [
        ({"cam.base_radius": "45"}, changed("40", "45")),
        ({" Cam.Base-Radius ": np.float64(45)}, changed("40", "45")),
        ({"cam.base_radius": "max(45, 2)"}, changed("40", "45")),
        ({"follower.radius": "0.5 in"}, changed("10", "12.7")),
        ({"limits.convex": True}, CLEAN + "limits: {convex: yes}"),
        ({"motion.3.LAW": "harmonic"}, changed("cycloidal", "harmonic")),
        ({"motion.2": "{dwell: 120}", "motion.4": None}, changed("60", "120", "60", "0")),
        ({"cam.center": "[1, 2]"}, changed("cw", "cw\n  center: [1, 2]")),
        (
            {"cam.center": (0, 0), "cam.center.1": 1, "cam.center.y": "2"},
            changed("cw", "cw\n  center: [1, 2]"),
        ),
        ({"name": "[draft] a: b"}, changed("Came à galet", "'[draft] a: b'")),
        ({"follower.offset": ""}, changed("  offset: 8\n", "")),
        (
            {"follower.face": "knife", "follower.radius": "null"},
            changed("roller\n  radius: 10", "knife"),
        ),
        ({"dynamics.spring.rate": None, "conjugate.radius": "~"}, CLEAN),
    ],
)
def test_a_setting_is_as_good_as_an_edit(settings, text, tmp_path):
    mechanism = loaded(tmp_path, CLEAN, settings)
    assert_same(mechanism, loaded(tmp_path, text))
    assert mechanism.dynamics is mechanism.conjugate is None


def test_a_design_becomes_an_analysis(tmp_path):
    settings = {"motion": "null", "cam.outline.circle": "30", "cam.base_radius": ""}
    mechanism = loaded(tmp_path, CLEAN, settings)
    assert mechanism.motion is None and not mechanism.warnings
    assert camcad.solve(mechanism).report["base_radius"] == pytest.approx(30)


def test_a_parameter_carries_its_change_to_its_users():
    mechanism = camcad.load(MECHANISMS / "paper_fourbar.yaml", {"parameters.R": "50"})
    assert mechanism.follower.center == pytest.approx(30 + 40j)


def test_a_setting_mends_a_file_and_leaves_an_alias_alone(tmp_path):
    text = changed("{dwell: 60}", "&rest {dwell: 50}", "{dwell: 60}", "*rest")
    segments = loaded(tmp_path, text, {"motion.2.dwell": 70}).motion.segments
    assert [segment.end - segment.start for segment in segments] == [120, 70, 120, 50]


def test_names_keep_their_case_and_a_new_one_is_pointed_out():
    ram = MECHANISMS / "ram.yaml"
    moved = camcad.load(ram, {"Linkage.Links.bell_crank.R.y": 60})
    assert moved.follower.center == 60j and not moved.warnings
    assert "adds the new name 'Z'" in camcad.load(ram, {"linkage.ground.Z": [1, 2]}).warnings[0]
    with pytest.raises(camcad.InputError, match="did you mean 'P'"):
        camcad.load(ram, {"linkage.ground.p": [1, 2]})


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("cam.base_radus", 45, "did you mean 'base_radius'?"),
        ("cam.base_radus", None, "did you mean 'base_radius'?"),
        ("parameters.R0", 45, "unknown parameter 'R0'; did you mean 'r0'?"),
        ("cam.base_radius", "-1", "must be above 0"),
        ("cam.base_radius", "4,5", "decimal comma"),
        ("cam.base_radius.x", 1, "a single value"),
        ("cam.center.1", 1, "set the whole of it"),
        ("cam.center", "[1, 2", "not valid YAML"),
        ("motion.0.rise", 1, "number them from 1 to 4"),
        ("motion.formula", "sin(phi)", "first set the list to null"),
        ("follower.arm", 1, "does not apply"),
        ("name", "a\udcffb", "control character"),
    ],
)
def test_a_wrong_setting_is_named(key, value, words, tmp_path):
    (message,) = mistakes(tmp_path, CLEAN + "parameters: {r0: 1}", {key: value})
    assert message.startswith(f": setting {key}: ")
    assert words in message
