"""The `machining` block."""

from camcad.data.schema import SIZE, Reader, Record, Section
from camcad.model.shop import Machining

MACHINING = Section({"cutter": (SIZE, "The end mill's diameter.")})


def build_machining(record: Record, reader: Reader) -> Machining:
    return Machining(**record)
