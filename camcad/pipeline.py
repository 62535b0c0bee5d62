"""The Cam function of Popa et al., with whole arrays in place of its loop.

Data             `load` reads the file into a Mechanism
Calculations     `calculations` finds every link's pose at every angle
Memoration       `profile.points.memorise` pairs each position with the next
Coordinates_Ai   `coordinates_ai` crosses each pair, or takes their exact envelope
Writing_Files    `write` hands the Solution to one writer per format
"""

import os
from collections.abc import Iterable, Mapping
from math import radians
from pathlib import Path
from typing import Any

import numpy as np

from camcad.checks import accuracy
from camcad.data.load import load
from camcad.design import Design, calculations
from camcad.errors import InputError, MechanismError
from camcad.geometry.jet import Array
from camcad.model.mechanism import Mechanism
from camcad.profile.analysis import Analysis
from camcad.profile.points import Profile, analysed, designed
from camcad.profile.state import Course
from camcad.profile.synthesis import Synthesis
from camcad.solution import Solution
from camcad.writers.output import write


def cam(
    path: Path, settings: Mapping[str, Any], folder: Path, formats: Iterable[str]
) -> list[Path]:
    mechanism = load(path, settings)  # Data
    solution = solve(mechanism)  # Calculations, Memoration, Coordinates_Ai
    return write(solution, folder, formats)  # Writing_Files


def solve(mechanism: Mechanism | str | os.PathLike[str] | Mapping[str, Any]) -> Solution:
    """Design or analyse a mechanism: a loaded one, a file, or a dict.

    A design that breaks a limit is still returned, with `ok` false. Raises InputError where the
    mechanism cannot work at all.
    """
    if not isinstance(mechanism, Mechanism):
        mechanism = load(mechanism)
    try:
        with np.errstate(all="ignore"):
            return _solved(calculations(mechanism))
    except MechanismError as error:
        raise InputError(f"{mechanism.source.place(error.key)}: {error}") from None


def coordinates_ai(course: Course, phi: Array, method: str) -> tuple[Profile, ...]:
    if isinstance(course, Analysis):
        return (analysed(course, phi),)
    assert isinstance(course, Synthesis)
    return tuple(designed(course, k, phi, method) for k in range(len(course.rig.surfaces)))


def _solved(found: Design) -> Solution:
    mechanism, course, review, study = found
    span = mechanism.cam.span
    phi = np.linspace(0, radians(span), round(span / mechanism.step) + 1)
    profiles = coordinates_ai(course, phi, mechanism.method)
    accuracy.measure_polygon(mechanism, course, profiles[0], review)
    if isinstance(course, Synthesis):
        for profile in profiles:
            accuracy.prove(mechanism, course, profile, phi, review)
    return Solution(
        mechanism, course, phi[:-1] if mechanism.cam.closed else phi, profiles, review, study
    )
