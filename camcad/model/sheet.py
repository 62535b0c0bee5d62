"""The `sheet` block: how the drawing sheet is laid out and signed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sheet:
    paper: str | None = None
