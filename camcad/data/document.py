"""YAML as a tree of plain text that remembers its lines.

No scalar is typed here, so `060`, `1e-3` and `NO` reach the schema as they were written.
"""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import yaml

from camcad import bounds
from camcad.errors import InputError

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")


@dataclass(frozen=True)
class Node:
    """Text, None, a list of nodes, or a mapping's entries. `inline` marks {...} and [...]."""

    value: str | list[Node] | tuple[tuple[Node, Node], ...] | None
    place: str
    inline: bool = False

    @property
    def entries(self) -> tuple[tuple[Node, Node], ...]:
        return self.value if isinstance(self.value, tuple) else ()

    def find(self, *keys: str) -> Node | None:
        """The node under these keys, in any letter case."""
        if not keys:
            return self
        found = [value for key, value in self.entries if canonical(str(key.value)) == keys[0]]
        return found[-1].find(*keys[1:]) if found else None


def canonical(word: str) -> str:
    """A key or a choice as the schema spells it."""
    return re.sub(r"[\s-]+", "_", word.strip().lower())


def parse(text: str, label: str, numbered: bool = True) -> Node:
    try:
        return _Builder(yaml.parse(text, _LOADER), label, numbered).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line = mark.line if mark else 0
        place = f"{label}:{line + 1}" if numbered else label
        raise InputError(f"{place}: {_syntax_message(error, text, line)}") from None
    except (yaml.YAMLError, UnicodeError):
        found = re.search(r"[^\t\n -~\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text)
        line = text.count("\n", 0, found.start() if found else 0) + 1
        raise InputError(f"{label}:{line}: remove the control character on this line") from None


def from_python(value: Any, place: str, depth: int = 0, seen: list[int] | None = None) -> Node:
    seen = seen or [0]
    seen[0] += 1
    if depth > bounds.NESTING or seen[0] > bounds.VALUES:
        raise InputError(f"{place}: the mechanism is nested too deeply, or has too many values")

    def inner(item: Any) -> Node:
        return from_python(item, place, depth + 1, seen)

    if isinstance(value, Mapping):
        return Node(tuple((Node(str(key), place), inner(v)) for key, v in value.items()), place)
    if hasattr(value, "tolist"):
        return inner(value.tolist())
    if isinstance(value, list | tuple):
        return Node([inner(item) for item in value], place)
    if value is None or isinstance(value, str | numbers.Real | os.PathLike):
        return Node(None if value is None else str(value), place)
    raise InputError(f"{place}: a {type(value).__name__} is not a value that a mechanism can hold")


def overridden(node: Node, keys: list[str], value: Node, exact: bool = False) -> Node:
    """The tree with one value put in. A list's entries are numbered from 1."""
    if not keys:
        return value
    key, rest = keys[0].strip(), keys[1:]
    if isinstance(node.value, list):
        if not (key.isdecimal() and len(key) < 9 and 1 <= int(key) <= len(node.value)):
            raise InputError(
                f"{value.place}: '{key}' is not an entry of this list; number them from 1 to "
                f"{len(node.value)}"
            )
        items = list(node.value)
        items[int(key) - 1] = overridden(items[int(key) - 1], rest, value)
        return replace(node, value=items)
    entries = list(node.entries)
    names = [str(name.value) for name, _ in entries]
    if key not in names and not exact:
        names, key = [canonical(name) for name in names], canonical(key)
    named = canonical(key) in ("parameters", "ground", "links", "near") or exact
    if key in names:
        name, old = entries[names.index(key)]
        name = name if rest else replace(name, place=value.place)
        entries[names.index(key)] = name, overridden(old, rest, value, named)
    else:
        empty = Node(None, value.place)
        entries.append((Node(key, value.place), overridden(empty, rest, value, named)))
    return replace(node, value=tuple(entries))


class _Builder:
    def __init__(self, events: Iterator[Any], label: str, numbered: bool) -> None:
        self._events, self._label, self._numbered = events, label, numbered
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._values = self._aliases = 0

    def document(self) -> Node:
        roots = [
            self._node(next(self._events), 0)
            for event in self._events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        roots = [root for root in roots if root.value is not None]
        if len(roots) > 1:
            raise InputError(f"{roots[1].place}: a file holds one mechanism; remove the '---'")
        return roots[0] if roots else Node(None, self._label)

    def _node(self, event: Any, depth: int) -> Node:
        place = f"{self._label}:{event.start_mark.line + 1}" if self._numbered else self._label
        counted = self._values
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"{place}: the alias *{event.anchor} has no anchor before it")
            node, size = self._anchors[event.anchor]
            self._aliases += 1
            self._count(size, depth, place)
            return node
        self._count(1, depth, place)
        if event.tag not in (None, "!") and not re.search(":(str|int|float|map|seq)$", event.tag):
            raise InputError(f"{place}: a mechanism file takes no tags such as {event.tag}")
        if isinstance(event, yaml.ScalarEvent):
            node = Node(None if not event.style and event.value in _NULLS else event.value, place)
        else:
            items = []
            while not isinstance(inner := next(self._events), yaml.CollectionEndEvent):
                items.append(self._node(inner, depth + 1))
            mapping = isinstance(event, yaml.MappingStartEvent)
            node = Node(_paired(items) if mapping else items, place, bool(event.flow_style))
        if event.anchor:
            self._anchors[event.anchor] = node, self._values - counted
        return node

    def _count(self, values: int, depth: int, place: str) -> None:
        self._values += values
        for found, most, what in (
            (self._values, bounds.VALUES, "values, with its aliases written out"),
            (self._aliases, bounds.ALIASES, "aliases"),
            (depth, bounds.NESTING, "levels of nesting"),
        ):
            if found > most:
                raise InputError(f"{place}: the file has more than {most:,} {what}")


def _paired(items: list[Node]) -> tuple[tuple[Node, Node], ...]:
    """A mapping's entries, with those of any `<<` merged in behind its own."""
    pairs = list(zip(items[::2], items[1::2], strict=True))
    entries = [(key, value) for key, value in pairs if key.value != "<<"]
    for key, value in pairs:
        if not isinstance(key.value, str):
            raise InputError(f"{key.place}: a key must be a word; put this one in quotes")
        if key.value == "<<":
            for source in value.value if isinstance(value.value, list) else [value]:
                own = {name.value for name, _ in entries}
                entries += [entry for entry in source.entries if entry[0].value not in own]
    return tuple(entries)


def _syntax_message(error: yaml.MarkedYAMLError, text: str, line: int) -> str:
    lines = text.split("\n")
    if "\t" in re.split(r"[^\s-]", lines[min(line, len(lines) - 1)], maxsplit=1)[0]:
        return "a tab is used for indentation; YAML needs spaces"
    problem = error.problem or "it cannot be read"
    if "flow" in (error.context or "") and error.context_mark:
        cure = f"check the commas and the closing bracket of line {error.context_mark.line + 1}"
    elif "mapping values" in problem:
        cure = "check the indentation, and put any text that holds ': ' in quotes"
    else:
        cure = "check the indentation, the brackets and the quotes"
    return f"this is not valid YAML ({problem}); {cure}"
