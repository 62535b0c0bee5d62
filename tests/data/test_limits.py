"""The bounds on a file's size, and that a file can never run code."""

import numpy as np
import pytest
import yaml

import camcad
from camcad import bounds
from tests.data.mechanism_text import CLEAN, PHI, changed, loaded, mistakes, with_motion
from tests.support import ROOT


def offset(text):
    return changed("offset: 8", f"offset: {text}")


def listed(entry, count):
    return ", ".join(entry.replace("#", str(k)) for k in range(count))


LAUGHS = "a0: &a0 [x, x]\n" + "".join(
    f"a{k}: &a{k} [{listed(f'*a{k - 1}', 9)}]\n" for k in range(1, 30)
)
DEEP_ALIASES = "".join(f"  - &a{k + 1} {'[' * 5}*a{k}{']' * 5}\n" for k in range(30))
PAST = {
    "positions": (changed("step: 2", "step: 1e-9"), "use 0.0005 or more"),
    "denormal step": (changed("step: 2", "step: 1e-320"), "use 0.0005 or more"),
    "drawn positions": (CLEAN + "drawing: {positions: 0.01}", "use 0.1 or more"),
    "power": (offset("9**9**9"), "too large"),
    "tower": (offset("9^9^9^9^9"), "too large"),
    "digits": (offset("9" * 4000), "too large"),
    "more digits": (offset("9" * 9000), "cannot read"),
    "file": (CLEAN + "#" * bounds.FILE_BYTES, "limit of 1 MB"),
    "nesting": ("name: " + "[" * 100_000, "levels of nesting"),
    "alias bomb": (LAUGHS, "20,000 values"),
    "text bomb": (f"a: &a {'x' * 40_000}\nb: [{listed('*a', 100)}]", "characters"),
    "aliases": (f"a: &a x\nb: [{listed('*a', 1001)}]", "1,000 aliases"),
    "own alias": ("a: &a [*a]", "no anchor"),
    "deep aliases": (CLEAN + "limits:\n  - &a0 x\n" + DEEP_ALIASES, "found a list"),
    "formula": (offset("1+" * 30_000 + "1"), "50,000 characters"),
    "long parameters": (
        CLEAN + f"parameters: {{{listed('p#: ' + '1+' * 900 + '1', 99)}}}",
        "in all",
    ),
    "long segments": (with_motion(f"[{listed('{dwell: 1' + '0' * 40_000 + '}', 9)}]"), "in all"),
    "terms": (offset("1+" * 1_001 + "1"), "1,000 terms"),
    "very many terms": (offset("1+" * 20_000 + "1"), "1,000 terms"),
    "brackets": (offset("(" * 5000 + "1" + ")" * 5000), "nest 100 deep"),
    "signs": (offset("+" * 20_000 + "1"), "nest 100 deep"),
    "calls": (offset("abs(" * 150 + "1" + ")" * 150), "nest 100 deep"),
    "branches": (with_motion("{formula: abs(sin(1500*phi))}"), "changes branch"),
    "work": (with_motion(f"{{formula: abs(sin(400*phi)){' + 0*phi' * 200}}}"), "split it"),
    "segments": (with_motion(f"[{listed('{dwell: 0.5}', 720)}]"), "limit of 400"),
    "knots": (with_motion(f"[{listed('{spline: [' + listed('[#, 0]', 300) + ']}', 2)}]"), "400"),
    "parameters": (CLEAN + f"parameters: {{{listed('p#: 1', 1001)}}}", "limit of 1,000"),
    "links": (CLEAN + f"linkage: {{links: {{{listed('l#: {}', 61)}}}}}", "1 to 60 links"),
    "text": (CLEAN + "notes: " + "x" * 10_001, "10,000 characters"),
    "mistakes": (CLEAN + "".join(f"key{k}: 1\n" for k in range(900)), "there are more mistakes"),
}


@pytest.mark.parametrize("case", PAST)
def test_past_a_limit_comes_a_short_refusal(case, tmp_path):
    text, words = PAST[case]
    found = mistakes(tmp_path, text)
    assert words in found[-1]
    assert len(found) <= 31 and max(map(len, found)) < 400


def test_a_dict_that_holds_itself_or_a_vast_array():
    design = yaml.safe_load(CLEAN)
    with pytest.raises(camcad.InputError, match="20,000 values"):
        camcad.load(design | {"motion": np.broadcast_to(0.0, (10**9,))})
    design["cam"] = design
    with pytest.raises(camcad.InputError, match="levels of nesting"):
        camcad.load(design)


def test_a_fourier_series_of_hundreds_of_terms(tmp_path):
    k = np.arange(1, 301)
    series = " + ".join(f"{1 / n**4:.17g}*cos({n}*phi + 0.25)" for n in k.tolist())
    motion = loaded(tmp_path, with_motion(f"{{formula: {series}}}")).motion
    waves = np.cos(np.outer(PHI, k) + 0.25)
    assert motion.at(PHI, 2)[0] == pytest.approx(waves @ k**-4.0, abs=1e-9)
    assert motion.at(PHI, 2)[2] == pytest.approx(-waves @ k**-2.0, abs=1e-9)


def test_up_to_the_limits_all_is_read(tmp_path):
    chain = ", ".join(f"p{k}: p{k + 1} + 1" for k in range(999))
    text = offset("+".join(["p998"] * 1000)) + f"parameters: {{{chain}, p999: 0}}\nnotes: p0"
    mechanism = loaded(tmp_path, text, {"step": 0.0005, "cam.base_radius": "p0"})
    assert (mechanism.follower.offset, mechanism.cam.base_radius) == (1000, 999)


@pytest.mark.parametrize(
    "code",
    [
        "__import__('os').mkdir('ran')",
        "open('ran', 'w')",
        "eval(\"open('ran', 'w')\")",
        "(lambda: open('ran', 'w'))()",
        "sin(x=open('ran', 'w'))",
        "max(*[open('ran', 'w') for _ in (1, 2)])",
        "(a := 1)",
        "pi.__class__",
        "f\"{open('ran', 'w')}\"",
        "__builtins__",
        "!!python/object/apply:os.mkdir [ran]",
        "!!python/name:os.mkdir",
        "!include ran",
    ],
)
def test_a_file_never_runs_code(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    value = code if code.startswith("!") else f">-\n    {code}"
    for text in (offset(value), with_motion(f"\n  formula: {value}")):
        assert len(mistakes(tmp_path, text)) == 1
    assert [path.name for path in tmp_path.iterdir()] == ["cam.yaml"]


def test_the_docs_state_every_bound():
    page = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")
    for name, bound in vars(bounds).items():
        if name.isupper():
            stated = f"{bound // 10**6} MB" if name.endswith("BYTES") else f"{bound:,.0f}"
            assert f"| {stated} |" in page, name
