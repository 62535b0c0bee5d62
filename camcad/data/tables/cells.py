"""What a table's cell can hold: a number in any national spelling, or a unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from camcad import bounds
from camcad.errors import InputError
from camcad.model.units import USUAL


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool = False


PLAIN_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)

_UNITS = USUAL | dict.fromkeys(("camdeg", "camdegrees", "°cam"), "deg")
_UNITS |= dict.fromkeys(
    ("cad", "ca", "°ca", "°kw", "degca", "crankdeg", "crankdegrees", "°crank"), "crank deg"
)
_OTHER_UNITS = re.compile(r"-|%|s|rpm|kg|lbf?|n|nm|mpa|psi|(mm|m|in|n|lbf|nm)/[a-z°]+[\^\d²³]*")
_NUMBER = re.compile(
    r"(?P<sign>[-+−–]?)(?P<digits>[.,]?\d(?:[\d.,'’\u00a0\u202f\u2009]{0,40}[\d.])?)"
    r"(?P<power>e[-+−]?\d+)?(?P<unit>\s?(?:mm|cm|m|in|inch|deg|rad|[°º\"]))?",
    re.IGNORECASE | re.ASCII,
)
_GROUPED = {
    ".": re.compile(r"\d*\.?\d*|[1-9]\d{0,2}([,'’\u00a0\u202f\u2009]\d{3})+(\.\d*)?"),
    ",": re.compile(r"\d*,?\d*|[1-9]\d{0,2}([.'’\u00a0\u202f\u2009]\d{3})+(,\d*)?"),
}


def require_few_cells(count: int, label: str) -> None:
    if count > bounds.TABLE_CELLS:
        limit = f"{bounds.TABLE_CELLS:,}"
        raise InputError(f"{label}: the table has more than the limit of {limit} cells")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def unit_of(text: str) -> str:
    """A unit's usual spelling, or "" if the text is no unit."""
    word = "".join(text.lower().split()).strip("[]()")
    return _UNITS.get(word) or (word if _OTHER_UNITS.fullmatch(word) else "")


def value_and_unit(cell: str) -> tuple[str, str]:
    found = _NUMBER.fullmatch(cell)
    if found and found["unit"]:
        return cell[: found.start("unit")], unit_of(found["unit"])
    return cell, ""


def respell_numbers(rows: Sequence[Row], label: str) -> None:
    """Give every number a decimal point, a plain minus and no thousands marks, in place.

    1,234 can be read two ways; the other numbers of its column, or else of the table, decide.
    """
    cells = (cell for row in rows for cell in row.cells)
    if all(cell.isascii() and "," not in cell and "'" not in cell for cell in cells):
        return
    numbers = [
        (row, column, found, _readings(found["digits"]))
        for row in rows
        for column, cell in enumerate(row.cells)
        if (found := _NUMBER.fullmatch(cell))
    ]
    marks: dict[int, set[str]] = {}
    for _, column, _, readings in numbers:
        if len(readings) == 1:
            marks.setdefault(column, set()).update(readings)
    anywhere = set().union(*marks.values())
    for row, column, found, readings in numbers:
        choices, used = set(readings.values()), marks.get(column) or anywhere
        if len(choices) > 1 and "." in found["digits"] and "," not in used:
            choices = {readings["."]}
        elif len(choices) > 1 and "," in found["digits"] and used == {","}:
            choices = {readings[","]}
        if len(choices) > 1:
            small, large = sorted(choices, key=float)
            raise InputError(
                f"{label}:{row.line}: '{found[0]}' may mean {small} or {large}; write all "
                "numbers with a decimal point and no thousands marks"
            )
        if choices:
            text = found["sign"] + choices.pop() + (found["power"] or "") + (found["unit"] or "")
            row.cells[column] = text.replace("−", "-").replace("–", "-")


def _readings(digits: str) -> dict[str, str]:
    """The number under each decimal mark with which it makes sense."""
    return {
        mark: re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
        for mark, pattern in _GROUPED.items()
        if pattern.fullmatch(digits)
    }
