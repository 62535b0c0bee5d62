"""A table with one design in each row: a `name` column, and a column for each dotted key."""

from pathlib import Path
from typing import NamedTuple

from camcad.data.tables.cells import PLAIN_NUMBER
from camcad.data.tables.table import Table, read_table
from camcad.data.tree.document import canonical
from camcad.errors import InputError


class Variant(NamedTuple):
    """`place` is "table:line". A blank cell has no setting, so the file's value holds."""

    name: str
    place: str
    settings: dict[str, str]


def read_variants(path: Path) -> list[Variant]:
    table = read_table(path)
    _check_headers(table)
    variants = []
    for row, line in zip(table.rows, table.lines, strict=True):
        name, settings = "", {}
        for key, unit, cell in zip(table.headers, table.units, row, strict=True):
            if key.casefold() == "name":
                name = cell
            elif cell:
                settings[key] = _with_unit(cell, unit)
        variants.append(Variant(name, f"{table.label}:{line}", settings))
    return variants


def _with_unit(cell: str, unit: str) -> str:
    """A unit in the heading, as in `cam.base_radius (in)`, belongs to each number below it."""
    return (
        f"{cell} {unit}" if unit not in ("", "-", "rpm") and PLAIN_NUMBER.fullmatch(cell) else cell
    )


def _check_headers(table: Table) -> None:
    if not table.headers:
        raise InputError(f"{table.label}: the table needs a header, such as name,cam.base_radius")
    seen: set[str] = set()
    for k, key in enumerate(table.headers):
        line = next((n for row, n in zip(table.rows, table.lines, strict=True) if row[k]), None)
        if line and not key:
            raise InputError(f"{table.label}:{line}: column {k + 1} has a value, but no key")
        # A parameter's or a point's name keeps its case: R and r may be two parameters.
        spelling = key if key.lower().startswith(("parameters.", "linkage.")) else canonical(key)
        if key and spelling in seen:
            raise InputError(f"{table.label}: two columns are headed '{key}'; remove one")
        seen.add(spelling)
