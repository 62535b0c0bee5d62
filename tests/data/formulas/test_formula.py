"""Formulas' values and derivatives, against Cauchy's integral and closed forms."""

import cmath
from math import factorial, pi

import numpy as np
import pytest

from camcad.data.formulas.evaluation import FUNCTIONS
from camcad.data.formulas.formula import Formula
from camcad.data.formulas.functions import pieces_of
from camcad.geometry.jet import Jet

# Each as an analytic function of z, which stands for an argument between 0.2 and 0.7.
ANALYTIC = {
    **{f"{name}(z)": getattr(cmath, name) for name in ("sin", "cos", "tan", "sqrt", "exp", "log")},
    **{f"{name}(z)": getattr(cmath, name) for name in ("asin", "acos", "atan")},
    "atan2(z, 1 + z^2)": lambda z: cmath.atan(z / (1 + z * z)),
    "atan2(-z, -2)": lambda z: cmath.atan(z / 2) - pi,
    "atan2(2, z)": lambda z: cmath.atan(2 / z),
    "hypot(z, 1 - 3*z^2)": lambda z: cmath.sqrt(z * z + (1 - 3 * z * z) ** 2),
    "degrees(z)": lambda z: z * 180 / pi,
    "radians(z)": lambda z: z * pi / 180,
    "abs(z) + 3*abs(-z^2)": lambda z: z + 3 * z * z,
    "min(z, z^2, 5)": lambda z: z * z,
    "max(-1, z^2, z)": lambda z: z,
    "z^2.5 - z^-3 + z^0 + z^1": lambda z: z**2.5 - z**-3 + 1 + z,
    "(-z)^3": lambda z: -(z**3),
    "2^z": lambda z: 2**z,
    "z^z": lambda z: z**z,
    "(1 - z)/(2 + z^2) / 3": lambda z: (1 - z) / (2 + z * z) / 3,
    "z^3 if z > 0 else sqrt(-z)": lambda z: z**3,
    "(z < 1) * z^2 + (z > 1) * z": lambda z: z * z,
    "z * (sqrt(0) + acos(1) + asin(1))": lambda z: z * pi / 2,
}


def cauchy_derivatives(function, at, radius=0.05, count=64):
    circle = at + radius * np.exp(2j * pi * np.arange(count) / count)
    taylor = np.fft.fft([function(z) for z in circle]).real / count
    return [taylor[k] * factorial(k) / radius**k for k in range(4)]


@pytest.mark.parametrize("text", ANALYTIC)
def test_three_derivatives_through_an_inner_function(text):
    formula = Formula(text.replace("z", "(0.2 + 0.3*t + 0.1*t^2 + 0.1*t^3)"))
    t = np.array([0.0, 0.4, 0.9])
    found = formula.evaluate({"t": Jet.variable(t, 3)}, 3).filled(3)
    for k, at in enumerate(t):
        wanted = cauchy_derivatives(
            lambda t: ANALYTIC[text](np.polyval([0.1, 0.1, 0.3, 0.2], t)), at
        )
        alone = formula.evaluate({"t": Jet.variable(at, 3)}, 3)
        assert found.take(k).terms == pytest.approx(wanted, rel=1e-8, abs=1e-8)
        assert alone.terms == pytest.approx(wanted, rel=1e-8, abs=1e-8)


def test_every_function_is_checked_above():
    assert all(any(f"{name}(" in text for text in ANALYTIC) for name in FUNCTIONS)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2*3^2 + 2**-1", 18.5),
        ("1 - 2 - 3 + 12/2/3", -2),
        ("1.05 + 100 + 007 + 1e-02", 108.06),
        ("2×3² − COS(π) + Pi", 19 + pi),
        ("1 < 2 <= 2 != 3", 1),
        ("49/49 == 1", 1),
        ("5 if not 1 > 2 and (0 or 3) else 6", 5),
        ("5 if 0 and sqrt(-1) else 6", 6),
        ("5 if 1 or sqrt(-1) else 6", 5),
        ("min(1, sqrt(-1))", np.nan),
        ("max(sqrt(-1), 1)", np.nan),
        ("(-8)^(1/3)", np.nan),
    ],
)
def test_values(text, value):
    assert Formula(text).evaluate({}, 0)[0] == pytest.approx(value, nan_ok=True)


@pytest.mark.parametrize(
    "text",
    [
        "abs(t - 2)",
        "max(t, 2)",
        "t if t < 2 else 2",
        "sqrt((t - 2)^2)",
        "((t - 2)^2)^0.5",
        "hypot(t - 2, 0)",
        "acos(cos(t - 2))",
        "atan2(t - 2, -1)",
        "atan(tan(t - 2 + pi/2))",
    ],
)
def test_a_kink_or_a_jump_ends_a_piece(text):
    pieces = pieces_of([Formula(text)], {}, lambda t: {"t": t}, 0.7, 3.1)
    assert min(abs(piece.end - 2) for piece in pieces) < 1e-7


def test_a_smooth_formula_is_one_piece():
    formula = Formula("sqrt(sin(t)^2 + cos(t)^2) + asin(0.9 * sin(t)) + hypot(3, cos(t))")
    sinc = Formula("sin(t - 2) / (t - 2) + 1 / (2 + sin(t))")
    assert (
        len(pieces_of([formula, sinc], {}, lambda t: {"t": t}, 0, 2 * pi, lambda t, a, b: a + b))
        == 1
    )
