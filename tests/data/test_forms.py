"""However a file is saved or spelt, it gives the clean file's result."""

import codecs
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import yaml

import camcad
from tests.data.mechanism_text import CLEAN, PHI, assert_same, changed, loaded, mistakes
from tests.support import EXAMPLES, MECHANISMS

SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "two marks": codecs.BOM_UTF8 + CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16-le with no mark": CLEAN.encode("utf-16-le"),
    "utf-16-be with no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": changed("over: 120", "over: 120°").encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "ctrl-z": CLEAN + "\x1a",
    "no last newline": CLEAN.rstrip(),
    "capitals": changed("CAME À GALET", "Came à galet", text=CLEAN.upper()),
    "spaces in keys": changed("base_radius", "Base Radius", "modified_sine", "Modified-Sine"),
    "synonyms": changed("cw", "Clockwise", "step", "units: Millimetres\nversion: 1.0\nstep"),
    "no-break spaces": CLEAN.replace("\n  ", "\n\xa0\xa0").replace(": ", ":\xa0"),
    "tabs that indent nothing": changed("follower:\n", "\t\n\t# the roller\nfollower:\n"),
    "document marks": f"---\n{CLEAN}...\n---\n",
    "json": json.dumps(yaml.safe_load(CLEAN), indent=2),
    "quoted numbers": changed("40", "'40'", "10", '"10"'),
    "leading zeros": changed(
        "dwell: 60", "dwell: 060", "40", "020 + 020", "offset: 8", "offset: 08"
    ),
    "exponents": changed("40", "4e1", "10", "10000E-3", "offset: 8", "offset: 800*1e-02"),
    "units": changed("40", "4cm", "10", "10 MM", "25.4", "1 in", "25.4", '1"', "120", "120 deg"),
    "aliases": changed("{dwell: 60}", "&rest {dwell: 60.0}", "{dwell: 60}", "*rest"),
    "merge": changed(
        "{dwell: 60}", "{<<: [{dwell: 60}, {dwell: 1}]}", "{fall", "{<<: {over: 9}, fall"
    ),
    "empty blocks": CLEAN + "limits:\nparameters:\nnotes:\n",
    "no dwell": changed("  - {dwell: 60}", "  - {dwell: 60}\n  - {dwell: 0.3 - 0.1 - 0.2}"),
}


@pytest.mark.parametrize("form", SAVED)
def test_each_form_gives_the_clean_result(form, tmp_path):
    assert_same(loaded(tmp_path, SAVED[form]), loaded(tmp_path, CLEAN))


def test_the_clean_file_is_read_as_written(tmp_path):
    mechanism = loaded(tmp_path, CLEAN)
    assert (mechanism.name, mechanism.step) == ("Came à galet", 2)
    assert (mechanism.cam.base_radius, mechanism.cam.rotation) == (40, "cw")
    assert (mechanism.follower.radius, mechanism.follower.offset) == (10, 8)
    assert mechanism.motion.at(np.radians([60, 150, 330]), 0)[0] == pytest.approx([12.7, 25.4, 0])


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_example_draws_a_warning_about_degrees(path):
    assert not [warning for warning in camcad.load(path).warnings if "radians" in warning]


def test_paths_may_have_spaces_accents_and_backslashes(tmp_path):
    folder = tmp_path / "mes cames à l'été"
    (folder / "relevés").mkdir(parents=True)
    table = folder / "relevés" / "levée 1.csv"
    table.write_text(
        "".join(f"{a},{5 - 5 * np.cos(np.radians(a)):.6f}\n" for a in range(0, 360, 5))
    )
    mechanism = loaded(folder, CLEAN, {"motion": {"table": "relevés\\levée 1.csv"}})
    assert mechanism.source.data_files == (table,)
    assert mechanism.motion.at(PHI, 0)[0] == pytest.approx(5 - 5 * np.cos(PHI), abs=1e-4)


@pytest.mark.parametrize("name", ["ON", "NO", "y", "True", "007", "1e3", "1:30"])
def test_a_point_keeps_a_name_that_yaml_would_convert(name, tmp_path):
    text = (MECHANISMS / "ram.yaml").read_text()
    text = changed("R: [", f"'{name}': [" if ":" in name else f"{name}: [", text=text)
    mechanism = loaded(tmp_path, changed("center: R", f"center: {name}", text=text))
    assert mechanism.linkage.links["bell_crank"][name] == mechanism.follower.center == 55j


@pytest.mark.parametrize(
    ("units", "text", "value"),
    [
        ("mm", "1 in", 25.4),
        ("mm", "3/8 inch", 9.525),
        ("mm", '1 1/2"', 38.1),
        ("mm", "-1 1/2 in", -38.1),
        ("mm", "−.5cm", -5),
        ("mm", "1e-3 m", 1),
        ("mm", "20 µm", 0.02),
        ("mm", "1 - 1/2", 0.5),
        ("in", "12.7 mm", 0.5),
        ("in", "2 in", 2),
        ("in", "1 1/2", 1.5),
    ],
)
def test_lengths_with_units_directly_and_through_a_parameter(units, text, value, tmp_path):
    for offset in (text, "e"):
        file = (
            changed("offset: 8", f"offset: {offset}") + f"units: {units}\nparameters:\n  e: {text}"
        )
        assert loaded(tmp_path, file).follower.offset == pytest.approx(value, abs=1e-12)


@pytest.mark.parametrize("text", ["30°", "30 º", "30deg", "30 Degrees", "0.523598775598299 rad"])
def test_angles_with_units(text, tmp_path):
    file = CLEAN + f"parameters: {{a: {text}}}\nlimits: {{pressure_angle: a}}"
    assert loaded(tmp_path, file).limits.pressure_angle == pytest.approx(30)


def test_the_motion_takes_the_unit_of_its_output():
    assert camcad.load(MECHANISMS / "ram.yaml", {"motion.1.rise": "3 cm"}).motion.scale == 1
    swinging = camcad.load(MECHANISMS / "triad.yaml", {"motion.1.rise": "4°"})
    assert swinging.motion.at(np.radians([150]), 0)[0] == pytest.approx(np.radians(4))
    for name, rise in (("ram", "30°"), ("triad", "4 mm"), ("groove", "14 mm")):
        with pytest.raises(camcad.InputError, match=rf"motion.1.rise: '{rise}' is"):
            camcad.load(MECHANISMS / f"{name}.yaml", {"motion.1.rise": rise})


def test_a_linear_cam_takes_lengths_for_angles(tmp_path):
    text = """
        parameters: {run: 90 mm}
        cam: {travel: 180, base_radius: 25}
        follower: {guide: translating, face: knife}
        motion: [{dwell: run/2}, {spline: [[run, 4], [18 cm, 1 in]]}]
    """
    lift = loaded(tmp_path, text).motion.at(np.radians([90, 180, 360]), 0)[0]
    assert lift == pytest.approx([0, 4, 25.4], abs=1e-9)
    assert len(mistakes(tmp_path, changed("180", "-180", text=text))) == 1


def test_parameters_may_come_in_any_order_and_differ_by_case(tmp_path):
    text = changed("40", "R", "10", "r") + "parameters: {R: 4*r, r: φ0/2, φ0: 20, u: 1}"
    assert_same(loaded(tmp_path, text), loaded(tmp_path, CLEAN))


def test_an_inch_file_has_inch_defaults_and_dynamics(tmp_path):
    text = CLEAN + "units: in\ndynamics: {rpm: 60, mass: 2, spring: {rate: 10, preload: 5}}"
    mechanism = loaded(tmp_path, text)
    dynamics = mechanism.dynamics
    assert mechanism.tolerance * 25.4 == pytest.approx(0.001)
    assert (dynamics.speed, dynamics.inertia, dynamics.rate, dynamics.preload) == pytest.approx(
        (6.283185, 0.907185, 1751.268, 22.24111), rel=1e-6
    )


def test_a_dict_may_hold_any_of_python_s_and_numpy_s_numbers(tmp_path):
    design = yaml.safe_load(CLEAN)
    design["cam"] |= {"base_radius": np.int64(40), "center": np.zeros(2), "rotation": np.str_("cw")}
    design["follower"] |= {"radius": Fraction(10), "offset": np.array(8, dtype=np.longdouble)}
    design["motion"][0]["rise"] = np.float32(25.4)
    design |= {"step": Decimal(2), "limits": {"convex": np.False_}}
    design["motion"] = tuple(design["motion"])
    assert_same(camcad.load(design), loaded(tmp_path, CLEAN))
    assert camcad.load(design, {"cam.center": np.complex128(3 - 4j)}).cam.center == 3 - 4j


@pytest.mark.parametrize(
    "value",
    [np.nan, -np.inf, True, None, {1}, b"1", np.ones(2), 1j, pytest.param(10**5000, id="huge")],
)
def test_a_dict_s_wrong_value_is_refused_by_its_key(value):
    design = yaml.safe_load(CLEAN)
    design["follower"]["offset"] = value
    with pytest.raises(camcad.InputError, match=r"^mechanism: follower\.offset: [^\n]+$"):
        camcad.load(design)


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("75 thou", 1.905),
        ("0.5 ins", 12.7),
        ("1/4 in.", 6.35),
        ("0.02 ft", 6.096),
        ("9 microns", 0.009),
    ],
)
def test_a_file_takes_the_units_that_a_table_does(text, millimetres, tmp_path):
    file = changed("offset: 8", f"offset: {text}")
    assert loaded(tmp_path, file).follower.offset == pytest.approx(millimetres)
