"""The kinds of value that a key can take. Each reads a node, and gives its JSON Schema."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import pi
from pathlib import Path
from typing import Any

import numpy as np

from camcad import bounds
from camcad.data.document import Node, canonical
from camcad.data.formula import Formula
from camcad.errors import InputError, MechanismError, suggestion

_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "inch": 25.4, "inches": 25.4, '"': 25.4}
_ANGLES = {"°": 1.0, "º": 1.0, "deg": 1.0, "degree": 1.0, "degrees": 1.0, "rad": 180 / pi}
_WITH_UNIT = re.compile(r"([-+]?[\d.][\d.e+\-/]*?)\s*([a-z]+|[°º\"])", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)


class Mistaken(Exception):
    """A value could not be read, and the reader has been told why."""


@dataclass
class Reader:
    """What the reading of one file knows so far. `lift` is the motion's dimension."""

    folder: Path
    units: str = "mm"
    lift: str = "length"
    travel: float | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    broken_parameters: set[str] = field(default_factory=set)
    mistakes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)
    data_files: list[Path] = field(default_factory=list)

    def note(self, place: str, message: str) -> None:
        self.mistakes.append(f"{place}: {message}")

    def refuse(self, place: str, message: str) -> Mistaken:
        self.note(place, message)
        return Mistaken()

    @contextmanager
    def collecting(self, place: str, prefix: str = "") -> Iterator[None]:
        """Note any mistake made in the block, and go on after it."""
        try:
            yield
        except MechanismError as error:
            self.note(self.places.get(error.key, place), f"{prefix}{error}")
        except InputError as error:
            self.mistakes += str(error).splitlines()
        except Mistaken:
            pass

    def formula(self, text: str, place: str, variables: Collection[str] = ()) -> Formula:
        formula = Formula(text)
        if formula.names & self.broken_parameters:
            raise Mistaken
        formula.require_names({**self.parameters, **dict.fromkeys(variables)})
        if clash := formula.names & set(variables) & set(self.parameters):
            raise MechanismError(
                f"'{clash.pop()}' is this formula's variable; rename the parameter"
            )
        for angle in formula.likely_degrees(self.parameters):
            self.warnings.append(
                f"{place}: sin, cos and tan take radians; if {angle:g} is in degrees, write "
                f"radians({angle:g})"
            )
        return formula


class Record(dict[str, Any]):
    """A mapping that has been read. `given` also has the keys whose values were mistaken."""

    def __init__(self, path: str, place: str) -> None:
        super().__init__()
        self.path, self.place = path, place
        self.given: dict[str, str] = {}

    def at(self, key: str) -> str:
        return self.given.get(key, self.place)

    def section(self, key: str) -> Record:
        return self.get(key) or Record(f"{self.path}.{key}".lstrip("."), self.at(key))

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: self[key] for key in keys if key in self}

    def require(self, reader: Reader, *keys: str, why: str = "") -> None:
        """Stop building unless these keys all have values."""
        for key in keys:
            if key not in self.given:
                reader.note(self.place, f"{self.path or 'the file'} needs '{key}'{why}")
        if any(key not in self for key in keys):
            raise Mistaken

    def allow(self, reader: Reader, keys: Collection[str], what: str) -> None:
        """Note each key beyond these as one that does not apply to `what`."""
        self.forbid(reader, [key for key in self.given if key not in keys], what)

    def forbid(self, reader: Reader, keys: Collection[str], what: str) -> None:
        for key in keys:
            if key in self.given:
                name = f"{self.path}.{key}".lstrip(".")
                reader.note(self.given[key], f"{name} does not apply to {what}; remove it")


class Kind(ABC):
    @abstractmethod
    def read(self, node: Node, path: str, reader: Reader) -> Any:
        """The value, or a MechanismError that says what is wrong with it."""

    @abstractmethod
    def json(self) -> dict[str, Any]: ...

    def suits(self, node: Node) -> bool:
        """Whether the node has this kind's shape, right or wrong in detail."""
        return isinstance(node.value, str)


def _text(node: Node, wanted: str) -> str:
    if not isinstance(node.value, str):
        found = (
            "nothing"
            if node.value is None
            else "a list"
            if isinstance(node.value, list)
            else "keys"
        )
        raise MechanismError(f"expected {wanted}, but found {found}")
    return node.value.strip()


@dataclass(frozen=True)
class Number(Kind):
    """`dimension` is length, angle, lift (the motion's), phi (a span of the cycle), any or none."""

    dimension: str = "none"
    above: float | None = None
    least: float | None = None
    most: float | None = None
    whole: bool = False

    def read(self, node: Node, path: str, reader: Reader) -> float:
        text, factor = _text(node, "a number"), 1.0
        if (
            len(text) < 100
            and not _NUMBER.fullmatch(text)
            and (found := _WITH_UNIT.fullmatch(text))
        ):
            text, factor = found[1], self._factor(found[2].lower(), reader)
        if len(text) < 100 and _NUMBER.fullmatch(text):
            value = float(text) * factor
        else:
            value = (
                float(reader.formula(text, node.place).evaluate(reader.parameters, 0)[0]) * factor
            )
        if np.isnan(value):
            raise MechanismError(f"'{text}' has no real value")
        if not abs(value) <= bounds.MAGNITUDE:
            raise MechanismError(f"'{text[:40]}' is too large; the limit is {bounds.MAGNITUDE:g}")
        return self._in_range(value)

    def _factor(self, unit: str, reader: Reader) -> float:
        dimension = reader.lift if self.dimension == "lift" else self.dimension
        if unit in _LENGTHS and dimension in ("length", "any"):
            return _LENGTHS[unit] / _LENGTHS[reader.units]
        if unit in _LENGTHS and dimension == "phi" and reader.travel:
            return _LENGTHS[unit] / _LENGTHS[reader.units] * 360 / reader.travel
        if unit in _ANGLES and dimension in ("angle", "phi", "any"):
            return _ANGLES[unit]
        wanted = {
            "length": "a length in mm, cm, m or in",
            "angle": "an angle in deg or rad",
            "phi": "an angle in deg or rad",
            "any": "a length or an angle",
        }
        raise MechanismError(
            f"'{unit}' does not fit here: give {wanted.get(dimension, 'a plain number')}, or put "
            "a '*' before a parameter"
        )

    def _in_range(self, value: float) -> float:
        for wrong, need in (
            (self.above is not None and value <= self.above, f"above {self.above}"),
            (self.least is not None and value < self.least, f"at least {self.least}"),
            (self.most is not None and value > self.most, f"at most {self.most}"),
            (self.whole and value != round(value), "a whole number"),
        ):
            if wrong:
                raise MechanismError(f"{value:g} is not allowed; it must be {need}")
        return round(value) if self.whole else value

    def json(self) -> dict[str, Any]:
        limits = {"exclusiveMinimum": self.above, "minimum": self.least, "maximum": self.most}
        return {"type": ["number", "string"]} | {k: v for k, v in limits.items() if v is not None}


@dataclass(frozen=True)
class Text(Kind):
    def read(self, node: Node, path: str, reader: Reader) -> str:
        return _text(node, "text")

    def json(self) -> dict[str, Any]:
        return {"type": ["string", "number", "boolean"]}


@dataclass(frozen=True)
class File(Text):
    def read(self, node: Node, path: str, reader: Reader) -> Any:
        file = reader.folder / _text(node, "a file's path").replace("\\", "/")
        try:
            found = file.is_file()
        except (OSError, ValueError):
            found = False
        if not found:
            raise MechanismError(f"there is no file {file}; a path counts from the mechanism file")
        reader.data_files.append(file)
        return file


@dataclass(frozen=True)
class Expression(Kind):
    """A formula in some variables."""

    variables: tuple[str, ...]

    def read(self, node: Node, path: str, reader: Reader) -> Formula:
        return reader.formula(_text(node, "a formula"), node.place, self.variables)

    def json(self) -> dict[str, Any]:
        return {"type": ["string", "number"]}


class Choice(Kind):
    """One of some words, in any letter case. `synonyms` are read but not offered."""

    def __init__(self, *words: str, **synonyms: str) -> None:
        self.words, self._spellings = words, {canonical(word): word for word in words} | synonyms

    def read(self, node: Node, path: str, reader: Reader) -> str:
        word = _text(node, f"one of {', '.join(self.words)}")
        if canonical(word) not in self._spellings:
            raise MechanismError(f"unknown choice '{word}'; {suggestion(word, self.words)}")
        return self._spellings[canonical(word)]

    def suits(self, node: Node) -> bool:
        return isinstance(node.value, str) and canonical(node.value) in self._spellings

    def json(self) -> dict[str, Any]:
        return {"enum": list(self.words)}


class Flag(Kind):
    _WORDS = Choice("true", "false", yes="true", on="true", no="false", off="false")

    def read(self, node: Node, path: str, reader: Reader) -> bool:
        return self._WORDS.read(node, path, reader) == "true"

    def json(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True)
class ListOf(Kind):
    """Entries are numbered from 1 in paths. With `count`, exactly so many."""

    kind: Kind
    count: int | None = None
    most: int = bounds.SEGMENTS

    def read(self, node: Node, path: str, reader: Reader) -> Any:
        if not isinstance(node.value, list) or not node.value:
            raise MechanismError(f"expected a list of {self.count or 'some'} values in [...]")
        if self.count and len(node.value) != self.count:
            cure = "; a decimal comma, or a formula's comma, splits a value: use a point, or quotes"
            extra = len(node.value) > self.count
            raise MechanismError(
                f"expected {self.count} values, not {len(node.value)}{cure * extra}"
            )
        if len(node.value) > self.most:
            raise MechanismError(f"the list is longer than the limit of {self.most}")
        values = []
        for number, item in enumerate(node.value, start=1):
            reader.places[f"{path}.{number}"] = item.place
            with reader.collecting(item.place, f"{path}.{number}: "):
                values.append(self.kind.read(item, f"{path}.{number}", reader))
        if len(values) < len(node.value):
            raise Mistaken
        return values

    def suits(self, node: Node) -> bool:
        return isinstance(node.value, list)

    def json(self) -> dict[str, Any]:
        size = {"minItems": self.count or 1, "maxItems": self.count or self.most}
        return {"type": "array", "items": self.kind.json(), **size}


class Point(ListOf):
    def __init__(self) -> None:
        super().__init__(Number("length"), 2)

    def read(self, node: Node, path: str, reader: Reader) -> complex:
        return complex(*super().read(node, path, reader))


class Either(Kind):
    """The first kind that suits the node, or else the last."""

    def __init__(self, *kinds: Kind) -> None:
        self.kinds = kinds

    def read(self, node: Node, path: str, reader: Reader) -> Any:
        kind = next((kind for kind in self.kinds if kind.suits(node)), self.kinds[-1])
        return kind.read(node, path, reader)

    def json(self) -> dict[str, Any]:
        return {"anyOf": [kind.json() for kind in self.kinds]}


class _Mapping(Kind):
    def read(self, node: Node, path: str, reader: Reader) -> Record:
        record = Record(path, reader.places.get(path, node.place))
        for name, key, value in self.entries(node, path, reader):
            inner = f"{path}.{name}".lstrip(".")
            record.given[name] = reader.places[inner] = key.place
            with reader.collecting(key.place, f"{inner}: "):
                record[name] = self._kind(name).read(value, inner, reader)
        return record

    def entries(self, node: Node, path: str, reader: Reader) -> list[tuple[str, Node, Node]]:
        """Each key's name, its node and its value; wrong and repeated keys are noted."""
        if not isinstance(node.value, tuple | None):
            colon = (
                "; put a space after each ':'"
                if ":" in str(node.value)[:200] and isinstance(node.value, str)
                else ""
            )
            raise MechanismError(f"expected keys with values, as in {{key: value}}{colon}")
        found: dict[str, tuple[str, Node, Node]] = {}
        for key, value in node.entries:
            text = str(key.value).strip()
            if node.inline and value.value is None and not text.isidentifier():
                cure = (
                    "put a space after the ':'"
                    if ":" in text
                    else (
                        "a comma ends a value inside {...}, so write decimals with a point, and "
                        "put a formula that has commas in quotes"
                    )
                )
                reader.note(key.place, f"'{text}' stands alone in {path}; {cure}")
            elif (name := self._name(text, key.place, path, reader)) in found:
                first = found[name][1].place.rpartition(":")[2]
                reader.note(
                    key.place, f"'{text}' is given twice, here and at line {first}; keep one"
                )
            elif name:
                found[name] = name, key, value
        return list(found.values())

    def suits(self, node: Node) -> bool:
        return isinstance(node.value, tuple)

    @abstractmethod
    def _name(self, text: str, place: str, path: str, reader: Reader) -> str: ...

    @abstractmethod
    def _kind(self, name: str) -> Kind: ...


class Named(_Mapping):
    """Values under names of the designer's choosing, in which letter case counts."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind

    def _name(self, text: str, place: str, path: str, reader: Reader) -> str:
        if not text.isprintable() or not 0 < len(text) <= 80:
            reader.note(place, f"a name in {path} must be one line of 1 to 80 characters")
            return ""
        return text

    def _kind(self, name: str) -> Kind:
        return self.kind

    def json(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": self.kind.json()}


class Section(_Mapping):
    """Fixed keys, each with its kind and a line of help."""

    def __init__(self, keys: Mapping[str, tuple[Kind, str]]) -> None:
        self.keys = keys

    def _name(self, text: str, place: str, path: str, reader: Reader) -> str:
        if canonical(text) in self.keys:
            return canonical(text)
        hint = suggestion(text, self.keys)
        homes = [
            key
            for key, (kind, _) in self.keys.items()
            if canonical(text) in getattr(kind, "keys", ())
        ]
        if homes:
            hint = f"it belongs under '{homes[0]}'"
        reader.note(place, f"unknown key '{text}'{f' in {path}' if path else ''}; {hint}")
        return ""

    def _kind(self, name: str) -> Kind:
        return self.keys[name][0]

    def json(self) -> dict[str, Any]:
        keys = {
            key: {"description": text, **kind.json()} for key, (kind, text) in self.keys.items()
        }
        return {"type": "object", "properties": keys, "additionalProperties": False}


AUTO = Choice("auto")
LENGTH = Number("length")
SIZE = Number("length", above=0)
ANGLE = Number("angle")
POSITIVE = Number(above=0)
NOT_NEGATIVE = Number(least=0)
POINT = Point()
ROTATION = Choice(
    "ccw",
    "cw",
    clockwise="cw",
    counterclockwise="ccw",
    anticlockwise="ccw",
    counter_clockwise="ccw",
)
