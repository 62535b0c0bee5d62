"""The `sheet` block: how the drawing sheet is laid out and signed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "ANSI_A": (279.4, 215.9),
    "ANSI_B": (431.8, 279.4),
    "ANSI_C": (558.8, 431.8),
    "ANSI_D": (863.6, 558.8),
    "ANSI_E": (1117.6, 863.6),
}
"""Width and height in mm, lying on the long side."""

GIVEN_FIELDS = {
    "company": "The drawing's owner.",
    "number": "The drawing's number.",
    "revision": "The drawing's revision.",
    "date": "The date of issue, as it is to be shown.",
    "material": "The cam's material.",
    "finish": "The heat treatment and the surface finish.",
    "tolerances": "The general tolerances, such as ISO 2768-m.",
    "drawn_by": "Who made the design.",
    "checked_by": "Who checked it.",
    "approved_by": "Who approved it.",
}
FOUND_FIELDS = ("name", "scale", "units", "paper", "sheet", "verdict", "source", "version")
"""The placeholders that camcad fills by itself."""


@dataclass(frozen=True)
class Sheet:
    """`scale` is the size on paper over the true size. `fields` fill the placeholders."""

    paper: str | None = None
    template: Path | None = None
    scale: float | None = None
    fields: Mapping[str, str] = field(default_factory=dict)
