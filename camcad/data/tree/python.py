"""Python's own values, numpy's among them, as the same tree that a file gives."""

import os
from collections.abc import Mapping
from decimal import Decimal
from itertools import count
from numbers import Real
from typing import Any

import numpy as np

from camcad import bounds
from camcad.data.tree.document import Node
from camcad.errors import InputError


def from_python(root: Any, place: str) -> Node:
    counter = count(1)

    def node(value: Any, depth: int, path: str) -> Node:
        if depth > bounds.NESTING:
            raise InputError(f"{place}: there are more than {bounds.NESTING} levels of nesting")
        if next(counter) > bounds.VALUES:
            raise InputError(f"{place}: there are more than {bounds.VALUES:,} values")
        if isinstance(value, np.ndarray) and not value.ndim:
            value = value[()]
        if isinstance(value, complex | np.complexfloating):
            value = [value.real, value.imag]
        if isinstance(value, Mapping):
            entries = [
                (Node(str(key), place), node(inner, depth + 1, f"{path}.{key}"))
                for key, inner in value.items()
            ]
            return Node(tuple(entries), place)
        if isinstance(value, list | tuple | np.ndarray):
            items = [node(item, depth + 1, f"{path}.{k}") for k, item in enumerate(value, 1)]
            return Node(items, place)
        return Node(_text(value, f"{place}: {path[1:]}" if path else place), place)

    return node(root, 0, "")


def _text(value: Any, place: str) -> str | None:
    if value is None:
        return None
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, int) and value.bit_length() > 1000:
        raise InputError(f"{place}: the number is too large; the limit is {bounds.MAGNITUDE:g}")
    if isinstance(value, str | Real | Decimal | np.bool_):
        return str(value)
    raise InputError(
        f"{place}: a {type(value).__name__} cannot stand here; give a number, text, a list or "
        "a dict"
    )
