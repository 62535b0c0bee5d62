"""The one reader of tables: CSV, text and xlsx, as people and spreadsheets write them."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from camcad import bounds
from camcad.data.tables.cells import (
    MOST_CELLS,
    PLAIN_NUMBER,
    Row,
    is_number,
    name_and_unit,
    respell_numbers,
    unit_of,
    value_and_unit,
)
from camcad.data.tables.delimited import text_rows
from camcad.data.tables.xlsx import xlsx_rows
from camcad.data.text import read_bytes, read_text
from camcad.errors import InputError
from camcad.geometry.jet import Array

_DOTTED_KEY = re.compile(r"[a-z_]{3,}(\[\d+\])?\.(?!(csv|txt|xlsx|dxf)$)\w\S*", re.IGNORECASE)
_TOP = 200
"""How many rows may stand above the data."""


@dataclass(frozen=True)
class Table:
    """`headers` is empty if the table has none; a unit in brackets has moved to `units`.

    Known units are spelt mm, cm, m, um, in, thou, deg, crank deg and rad.
    """

    label: str
    headers: list[str]
    units: list[str]
    rows: list[list[str]]
    lines: list[int]

    def column(self, spec: str) -> int:
        """The index of the column with this header, in any case, or with this number from 1."""
        name, unit = name_and_unit(spec)
        found = [k for k, header in enumerate(self.headers) if header.casefold() == name.casefold()]
        if unit:
            found = [k for k in found if self.units[k] in (unit, "")]
        if len(found) == 1 and name:
            return found[0]
        if re.fullmatch(r"[0-9]{1,9}", name) and 1 <= int(name) <= len(self.units):
            return int(name) - 1
        trouble = "several columns are headed" if found else "there is no column"
        raise InputError(f"{self.label}: {trouble} '{spec}'; choose from {self.choices()}")

    def choices(self) -> str:
        names = [self.name(k) for k in range(min(len(self.units), 30))]
        return ", ".join(names) + (", ..." if len(self.units) > 30 else "")

    def name(self, index: int) -> str:
        header = self.headers[index][:40] if self.headers else ""
        return f"{index + 1} ({header})" if header else str(index + 1)

    def numbers(self, index: int) -> Array:
        """A column's values. A cell may repeat the column's unit."""
        values = np.empty(len(self.rows))
        for k, row in enumerate(self.rows):
            text = row[index]
            if not PLAIN_NUMBER.fullmatch(text):
                text, unit = value_and_unit(text)
                if not PLAIN_NUMBER.fullmatch(text) or unit not in self.units[index].split():
                    raise self._not_a_number(k, index)
            values[k] = float(text)
        for k in np.flatnonzero(np.abs(values) > bounds.MAGNITUDE)[:1]:
            raise InputError(
                f"{self.label}:{self.lines[k]}: '{self.rows[k][index][:40]}' is too large; the "
                f"limit is {bounds.MAGNITUDE:g}"
            )
        return values

    def _not_a_number(self, k: int, index: int) -> InputError:
        cell, unit = self.rows[k][index], self.units[index]
        found = f"holds '{cell[:40]}'" if cell else "is empty"
        return InputError(
            f"{self.label}:{self.lines[k]}: column {self.name(index)} {found}, where a number"
            f"{f' in {unit}' if unit else ''} is needed; correct it, or start the row with '# '"
        )


def read_table(path: Path, sheet: str | None = None) -> Table:
    """Titles, comments and empty rows are passed over; every row below the header is data."""
    label = str(path)
    rows, separator = _rows_of(path, sheet)
    data = [row for row in rows if not row.comment]
    if not data:
        raise InputError(f"{label}: the table is empty")
    headings, start = _head(data, label)
    data = data[start:]
    if not data:
        raise InputError(f"{label}:{headings[-1].line}: the table has no rows below its header")
    headings = headings or _commented_head(rows, data)
    if separator == ",":
        _require_unsplit(headings, data, label)
    _trim([*headings, *data], label)
    respell_numbers(data, label)
    named = [name_and_unit(cell) for cell in headings[0].cells] if headings else []
    units = [unit for _, unit in named] or [""] * len(data[0].cells)
    for k in range(len(units)):
        below = unit_of(headings[-1].cells[k]) if headings and _is_units(headings[-1]) else ""
        units[k] = below.strip("-") or units[k].strip("-") or _unit_in_cells(data, k)
    headers = [name for name, _ in named]
    return Table(label, headers, units, [row.cells for row in data], [row.line for row in data])


def _rows_of(path: Path, sheet: str | None) -> tuple[list[Row], str]:
    content = read_bytes(path, bounds.DATA_FILE_BYTES)
    if content.startswith(b"PK\x03\x04"):
        return xlsx_rows(content, str(path), sheet), ""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{path}: this is an old or password-protected workbook; save it as plain xlsx or CSV"
        )
    if sheet is not None:
        raise InputError(f"{path}: only an xlsx workbook has sheets; remove 'sheet'")
    return text_rows(read_text(path, bounds.DATA_FILE_BYTES), str(path))


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _count_numbers(row: Row) -> int:
    return sum(map(is_number, row.cells))


def _is_units(row: Row) -> bool:
    cells = _filled(row)
    plain = set(cells) == {"-"} or any(unit_of(cell) not in ("", "-", "s", "n") for cell in cells)
    return plain and all(
        unit_of(cell) or re.fullmatch(r"[\[(][^\d,]*[\])]|units?:?", cell, re.IGNORECASE)
        for cell in cells
    )


def _head(rows: list[Row], label: str) -> tuple[list[Row], int]:
    """The header and the unit row, as far as they exist, and the index of the first data row."""
    top, body = rows[:_TOP], rows[len(rows) // 2 :][:_TOP]
    least = 2 if any(len(_filled(row)) > 1 for row in body) else 1
    worded = [k for k, row in enumerate(top) if not _count_numbers(row)]
    keyed = [k for k in worded if any(map(_DOTTED_KEY.fullmatch, top[k].cells))]
    worded = [k for k in worded if len(_filled(top[k])) >= least]
    keyed = [k for k in keyed if k in worded] or keyed
    numeric = [row for row in body if is_number(_filled(row)[0]) and _count_numbers(row) >= least]
    if keyed:
        header = keyed[0]
    elif len(numeric) > len(body) / 2:
        first = next(k for k, row in enumerate(rows) if _is_data(row, least))
        above = [k for k in worded if k < first]
        if not above:
            return [], _below_titles(rows, first)
        header = above[-1]
        if _is_units(rows[header]) and header - 1 in above:
            header -= 1
    elif worded:
        named = [k for k in worded if "name" in map(str.casefold, top[k].cells)]
        header = max(named or worded, key=lambda k: len(_filled(top[k])))
    else:
        return [], _below_titles(rows, next(k for k, r in enumerate(rows) if r.cells[least - 1 :]))
    for row in rows[:header]:
        if _count_numbers(row) > 1 and len(_filled(row)) >= len(_filled(rows[header])):
            raise InputError(
                f"{label}:{row.line}: this row looks like data, but stands above the header in "
                f"line {rows[header].line}; start the row that is not wanted with '# '"
            )
    end = header + 1 + any(map(_is_units, rows[header + 1 : header + 2]))
    return rows[header:end], end


def _is_data(row: Row, least: int) -> bool:
    return _count_numbers(row) >= least and is_number(_filled(row)[0])


def _below_titles(rows: list[Row], first: int) -> int:
    """With no header, a row with a number that touches the data is data too, though spoilt."""
    while first and rows[first - 1].line == rows[first].line - 1:
        if not _count_numbers(rows[first - 1]):
            break
        first -= 1
    return first


def _commented_head(rows: list[Row], data: list[Row]) -> list[Row]:
    width = max(len(_filled(row)) for row in data[:_TOP])
    above = [row for row in rows[:_TOP] if row.comment and row.line < data[0].line][-2:]
    fitting = [row for row in above if len(_filled(row)) == width and not _count_numbers(row)]
    return fitting if fitting and _is_units(fitting[-1]) else fitting[-1:]


def _require_unsplit(headings: list[Row], data: list[Row], label: str) -> None:
    """A decimal comma between commas makes a row too long, and moves its values."""
    lengths = [len(row.cells) for row in headings[:1] or data if len(row.cells) > 1]
    width = min(lengths) if lengths else 1
    for row in data:
        if any(map(is_number, row.cells[width:])):
            raise InputError(
                f"{label}:{row.line}: this row has {len(row.cells)} cells, but "
                f"{'the header' if headings else 'another'} has {width}; between commas, write "
                "decimals with a point, and give every row the same columns"
            )


def _trim(rows: list[Row], label: str) -> None:
    """Bring the rows to one width, without the empty columns on either side."""
    used = {k for row in rows for k, cell in enumerate(row.cells) if cell}
    first, end = min(used), max(used) + 1
    if end * len(rows) > MOST_CELLS:
        raise InputError(f"{label}: the table has more than the limit of {MOST_CELLS:,} cells")
    for row in rows:
        if first or len(row.cells) != end:
            row.cells[:] = (row.cells + [""] * end)[first:end]


def _unit_in_cells(data: list[Row], index: int) -> str:
    """The unit that every cell of a column carries, if there is one."""
    unit = value_and_unit(data[0].cells[index])[1]
    return unit if unit and all(value_and_unit(r.cells[index])[1] == unit for r in data) else ""
