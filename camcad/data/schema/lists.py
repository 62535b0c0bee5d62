"""The kinds of value that are lists: segments, pairs and points."""

from dataclasses import dataclass
from typing import Any

from camcad import bounds
from camcad.data.schema.kinds import Kind
from camcad.data.schema.quantities import Number
from camcad.data.schema.reader import Mistaken, Reader
from camcad.data.tree.document import Node
from camcad.errors import MechanismError


@dataclass(frozen=True)
class ListOf(Kind):
    """Entries are numbered from 1 in paths. With `count`, exactly so many."""

    kind: Kind
    count: int | None = None
    most: int = bounds.SEGMENTS

    def read(self, node: Node, path: str, reader: Reader) -> Any:
        self._check_shape(node)
        values = []
        for number, item in enumerate(node.items, start=1):
            reader.places[f"{path}.{number}"] = item.place
            with reader.collecting(item.place, f"{path}.{number}: "):
                values.append(self._kind(number).read(item, f"{path}.{number}", reader))
        if len(values) < len(node.items):
            raise Mistaken
        return values

    def suits(self, node: Node) -> bool:
        return isinstance(node.value, list)

    def json(self) -> dict[str, Any]:
        size = {"minItems": self.count or 1, "maxItems": self.count or self.most}
        return {"type": "array", "items": self.kind.json(), **size}

    def _kind(self, number: int) -> Kind:
        return self.kind

    def _check_shape(self, node: Node) -> None:
        found = len(node.items)
        if not found and self.count:
            raise MechanismError(f"expected a list of {self.count} values in [...]")
        if not found:
            raise MechanismError("expected a list: in [...], or with '- ' before each entry")
        if found > self.most:
            raise MechanismError(f"the list is longer than the limit of {self.most}")
        unclosed = any(item.text.count("(") > item.text.count(")") for item in node.items[:-1])
        if node.inline and unclosed:
            raise MechanismError(
                "a comma ends a value inside [...], so put a formula that has commas in quotes"
            )
        if self.count and found != self.count:
            message = f"expected {self.count} values, not {found}"
            if node.inline and found > self.count:
                message += "; a decimal comma splits a value inside [...], so use a point"
            raise MechanismError(message)


class Pair(ListOf):
    """Two numbers that measure different things."""

    def __init__(self, first: Number, second: Number) -> None:
        super().__init__(first, 2)
        self._second = second

    def _kind(self, number: int) -> Kind:
        return self.kind if number == 1 else self._second


class Point(ListOf):
    def __init__(self) -> None:
        super().__init__(Number("length"), 2)

    def read(self, node: Node, path: str, reader: Reader) -> complex:
        return complex(*super().read(node, path, reader))
