"""Whatever is thrown at `load` and `solve`, the answer is a result or camcad's own error."""

import copy
import json
import re
import warnings

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import camcad
from camcad.data.formulas.evaluation import FUNCTIONS
from camcad.data.keys import MECHANISM
from tests.data.mechanism_text import CLEAN
from tests.support import MECHANISMS

NAMES = "roller paper_flat paper_fourbar ram groove conjugate linear rocking drag_link valve"
TEXTS = [(MECHANISMS / f"{name}.yaml").read_text(encoding="utf-8") for name in NAMES.split()]
KEYS = sorted(MECHANISM.homes())
SCRAPS = [*",:-[]{}#&*!|>'\"\t\n °\0", "", ": ", "- ", "\n  ", "<<", "null", "auto", "1e9", "0"]
VALUES = [None, "", "auto", "flat", "knife", "oscillating", "internal", "cw", "A", "phi", "1 in"]
VALUES += [0, -1, 0.5, 3, 90, 1000, True, [], {}, [0, 0], [1, 2, 3], ["A", "B"], {"link": "rod"}]


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


def survive(source, changes=None):
    with warnings.catch_warnings(action="error"):
        try:
            solution = camcad.solve(camcad.load(source, changes))
        except camcad.InputError as error:
            assert re.fullmatch(r"(\S.*: \S.*\n)+", f"{error}\n")
        else:
            json.dumps(solution.report, allow_nan=False)


def mutated_text(random, text):
    for _ in range(random.randint(1, 3)):
        parts = re.findall(r".*\n?" if random.random() < 0.3 else r"[\w.]+|\W", text)
        at = random.randrange(len(parts))
        new = random.choice(random.choice([parts, SCRAPS, KEYS]))
        parts[at] = random.choice([new, new + parts[at], ""])
        text = "".join(parts)
    return text


def slots(tree, path=()):
    """The path of every value in nested dicts and lists."""
    if isinstance(tree, dict | list):
        for key in tree if isinstance(tree, dict) else range(len(tree)):
            yield (*path, key)
            yield from slots(tree[key], (*path, key))


def mutated_design(random, text, values=VALUES):
    design = yaml.safe_load(text)
    for _ in range(random.randint(1, 2)):
        *path, key = random.choice(list(slots(design)))
        parent = design
        for step in path:
            parent = parent[step]
        if isinstance(parent, dict) and random.random() < 0.2:
            key = random.choice(KEYS)
        parent[key] = copy.deepcopy(random.choice(values))
    return design


def random_formula(random, depth=3):
    if not depth or random.random() < 0.15:
        return random.choice(["sin(phi)", "cos(phi)", "cos(2*phi)", "phi", "pi", "0", "2", "0.5"])
    a, b, c = (random_formula(random, depth - 1) for _ in range(3))
    function = random.choice(FUNCTIONS)
    call = (
        f"{function}({a}, {b})"
        if function in ["atan2", "hypot", "min", "max"]
        else f"{function}({a})"
    )
    operation = f"({a} {random.choice(['+', '-', '*', '/', '^', '<', 'and'])} {b})"
    return random.choice([call, call, operation, operation, f"({a} if {b} > 0 else {c})"])


RANDOM = st.randoms(use_true_random=True)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("mutations") / "cam.yaml"


@seeded(400)
@given(random=RANDOM, text=st.sampled_from(TEXTS))
def test_mutated_files(path, random, text):
    path.write_bytes(mutated_text(random, text).encode())
    survive(path)


@seeded(100)
@given(content=st.binary(max_size=20), at=st.integers(0, len(CLEAN)))
def test_stray_bytes(path, content, at):
    path.write_bytes(CLEAN.encode()[:at] + content + CLEAN.encode()[at:])
    survive(path)


@seeded(300)
@given(random=RANDOM, text=st.sampled_from(TEXTS))
def test_mutated_dicts(random, text):
    survive(mutated_design(random, text))


@seeded(150)
@given(random=RANDOM, text=st.sampled_from(TEXTS), value=st.sampled_from(VALUES + SCRAPS))
def test_stray_settings(random, text, value):
    design = yaml.safe_load(text)
    keys = [key + 1 if isinstance(key, int) else key for key in random.choice(list(slots(design)))]
    keys += random.choice([[], [], [1], [random.choice(KEYS)]])
    survive(design, {".".join(map(str, keys)): value})


@seeded(80)
@given(random=RANDOM)
def test_random_motions(random):
    survive(yaml.safe_load(CLEAN), {"motion": {"formula": random_formula(random)}})


@seeded(150)
@given(text=st.text('0123456789.,e+-*/^()<=_ pisnm°²π"', max_size=12))
def test_garbled_numbers(text):
    survive(yaml.safe_load(CLEAN), {"follower.offset": text})


@seeded(200)
@given(value=st.floats(-1e9, 1e9), style=st.sampled_from(["{!r}", "{:.17e}", "{!r} mm", "({!r})"]))
def test_any_number_is_read_exactly(value, style):
    mechanism = camcad.load(yaml.safe_load(CLEAN), {"follower.offset": style.format(value)})
    assert np.float64(mechanism.follower.offset) == value
