"""The drawing sheet, as DXF and as a PDF printed from that DXF."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from camcad.errors import InputError, MechanismError
from camcad.solution import Solution
from camcad.writers import dxf
from camcad.writers.formats import File, Request
from camcad.writers.sheet.document import Sheets, drawn, thinned
from camcad.writers.sheet.layout import laid_out


def dxf_files(solution: Solution, request: Request) -> Iterator[File]:
    with _hushed():
        content = dxf.to_bytes(thinned(_sheets(solution), solution.mechanism.units))
    yield File(f"{request.stem}_sheet.dxf", [content])


def pdf_files(solution: Solution, request: Request) -> Iterator[File]:
    from camcad.writers.sheet.pdf import printed

    with _hushed():
        content = printed(_sheets(solution), solution.mechanism.name)
    yield File(f"{request.stem}.pdf", [content])


@contextmanager
def _hushed() -> Iterator[None]:
    """ezdxf logs that it finds no font, though none is needed, and each quirk of a template."""

    def never(_: logging.LogRecord) -> bool:
        return False

    logging.getLogger("ezdxf").addFilter(never)
    try:
        yield
    finally:
        logging.getLogger("ezdxf").removeFilter(never)


def _sheets(solution: Solution) -> Sheets:
    try:
        return drawn(laid_out(solution), solution.mechanism.units)
    except MechanismError as error:
        raise InputError(f"{solution.mechanism.source.place(error.key)}: {error}") from None
