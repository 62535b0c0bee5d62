"""A clean mechanism file to vary, and ways to compare what is read from it."""

import numpy as np
import pytest

import camcad

CLEAN = """\
name: Came à galet
cam:
  base_radius: 40
  rotation: cw
follower:
  guide: translating
  face: roller
  radius: 10
  offset: 8
motion:
  - {rise: 25.4, over: 120, law: modified_sine}
  - {dwell: 60}
  - {fall: 25.4, over: 120, law: cycloidal}
  - {dwell: 60}
step: 2
"""
PHI = np.linspace(0, 2 * np.pi, 73)


def changed(*pairs, text=CLEAN):
    """The text with each old piece replaced, once, by the new one that follows it."""
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return text


def with_motion(motion):
    return CLEAN[: CLEAN.index("motion:")] + f"motion: {motion}\n"


def loaded(folder, text, settings=None):
    path = folder / "cam.yaml"
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return camcad.load(path, settings)


def mistakes(folder, text, settings=None):
    """The lines of the refusal, each from just after the file's name."""
    with pytest.raises(camcad.InputError) as error:
        camcad.solve(loaded(folder, text, settings))
    lines, label = str(error.value).splitlines(), str(folder / "cam.yaml")
    assert lines and all(line.startswith(label) for line in lines)
    return [line.removeprefix(label) for line in lines]


def assert_same(found, wanted):
    for part in ("name", "units", "cam", "follower", "linkage", "limits", "step", "warnings"):
        assert getattr(found, part) == getattr(wanted, part)
    assert np.allclose(found.motion.at(PHI, 1).terms, wanted.motion.at(PHI, 1).terms, 0, 1e-12)
