"""The papers' printed figures and the independently computed ones, read from the written files."""

import math

import pytest
import yaml

import camcad
from tests.support import CASES, EXAMPLES
from tests.tools.accept import case_file, readings

CHECKS = yaml.safe_load((CASES / "expected.yaml").read_text())


@pytest.mark.parametrize("check", CHECKS, ids=lambda c: "-".join([c["case"], *c["set"]]))
def test_expected_figures(check, tmp_path):
    settings = dict(setting.split("=") for setting in check["set"])
    solution = camcad.solve(camcad.load(case_file(check["case"]), settings))
    camcad.write(solution, tmp_path, "txt,csv,json" if "tables" in check else "json")
    assert solution.ok == (check.get("exit", 0) == 0)
    margin = {"abs_tol": check["tolerance"], "rel_tol": check.get("relative", 0)}
    for label, found, wanted in readings(check, tmp_path):
        assert math.isclose(found, wanted, **margin), label


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_is_sound_and_writes_only_numbers(path, tmp_path):
    solution = camcad.solve(path)
    assert solution.problems == []
    for file in camcad.write(solution, tmp_path):
        words = file.read_text(encoding="utf-8").lower().replace(",", " ").split()
        assert not {"nan", "inf", "-inf", "infinity"} & set(words), file
