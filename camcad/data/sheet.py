"""The `sheet` block."""

from camcad.data.schema import Choice, Reader, Record, Section
from camcad.model.sheet import Sheet

SHEET = Section({"paper": (Choice("A4", "A3"), "The paper size.")})


def build_sheet(record: Record, reader: Reader) -> Sheet:
    return Sheet(**record)
