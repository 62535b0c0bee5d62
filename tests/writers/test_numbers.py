import numpy as np
import pytest

from camcad import OutputError
from camcad.writers.numbers import fixed_rows


@pytest.mark.parametrize("decimals", [6, 9])
def test_agrees_with_python_formatting(decimals):
    rng = np.random.default_rng(0)
    values = rng.normal(size=5000) * 10.0 ** rng.integers(-12, 13, 5000)
    values = np.append(values, [0, -0.0, 0.9999999999, -9999.9999999999, 10000, 1e8, -1e-12])
    expected = [
        f"{a:z.{decimals}f},{b:z.{decimals}f}" for a, b in zip(values, values[::-1], strict=True)
    ]
    assert fixed_rows([values, values[::-1]], decimals).decode().splitlines() == expected


def test_nan_never_reaches_a_file():
    with pytest.raises(OutputError):
        fixed_rows([np.array([1, np.nan])], 6)
