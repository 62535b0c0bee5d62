"""Design and analyse planar cams: `load` a mechanism, `solve` it, and `write` or `draw` it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from camcad.errors import CamcadError, InputError, OutputError
from camcad.version import __version__

if TYPE_CHECKING:
    from camcad.data.load import load
    from camcad.model.mechanism import Mechanism
    from camcad.pipeline import solve
    from camcad.solution import Solution
    from camcad.writers.drawing import draw
    from camcad.writers.output import write

__all__ = [
    "CamcadError",
    "InputError",
    "Mechanism",
    "OutputError",
    "Solution",
    "__version__",
    "draw",
    "load",
    "solve",
    "write",
]

# Start-up is most of a run, so each name is imported when it is first used.
_HOMES = {
    "Mechanism": "camcad.model.mechanism",
    "Solution": "camcad.solution",
    "draw": "camcad.writers.drawing",
    "load": "camcad.data.load",
    "solve": "camcad.pipeline",
    "write": "camcad.writers.output",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'camcad' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
