"""Values.txt and the CSV tables."""

import csv
import io
from collections.abc import Iterator

import numpy as np

from camcad.profile.points import chunks
from camcad.solution import Solution
from camcad.writers.formats import File, Request
from camcad.writers.numbers import fixed_rows, significant_rows


def value_files(solution: Solution, request: Request) -> Iterator[File]:
    for profile in solution.profiles:
        parts = zip(chunks(profile.phi), chunks(profile.points), strict=True)
        rows = (fixed_rows([np.degrees(phi), at.real, at.imag], 6) for phi, at in parts)
        yield File(f"Values{profile.surface.suffix}.txt", rows)


def csv_files(solution: Solution, request: Request) -> Iterator[File]:
    for name in solution.tables:
        yield File(f"{name}.csv", _rows(solution, name))


def _rows(solution: Solution, name: str) -> Iterator[bytes]:
    for number, part in enumerate(solution.table_parts(name)):
        if not number:
            header = io.StringIO()
            csv.writer(header, lineterminator="\n").writerow(part)
            yield header.getvalue().encode()
        columns = list(part.values())
        # Petrescu's table is in metres and seconds, where nine decimals would lose figures.
        yield significant_rows(columns) if name == "petrescu" else fixed_rows(columns, 9)
