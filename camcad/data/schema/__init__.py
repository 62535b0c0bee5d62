"""All that a block of the file needs to declare its keys, and the kinds that many keys share."""

from camcad.data.schema.kinds import Choice, Either, Expression, File, Flag, Kind, Name, Text
from camcad.data.schema.lists import ListOf, Pair, Point
from camcad.data.schema.mappings import Named, Section
from camcad.data.schema.quantities import Number
from camcad.data.schema.reader import Mistaken, Reader, Record

__all__ = [
    "ANGLE",
    "AUTO",
    "LENGTH",
    "NOT_NEGATIVE",
    "PLACE",
    "POINT",
    "POSITIVE",
    "ROTATION",
    "SIZE",
    "Choice",
    "Either",
    "Expression",
    "File",
    "Flag",
    "Kind",
    "ListOf",
    "Mistaken",
    "Name",
    "Named",
    "Number",
    "Pair",
    "Point",
    "Reader",
    "Record",
    "Section",
    "Text",
]

AUTO = Choice("auto")
LENGTH = Number("length")
SIZE = Number("length", above=0, least=1e-6)  # Any less is lost in rounding.
ANGLE = Number("angle")
POSITIVE = Number(above=0)
NOT_NEGATIVE = Number(least=0)
POINT = Point()
PLACE = Either(Name(), POINT)
ROTATION = Choice(
    "ccw",
    "cw",
    clockwise="cw",
    counterclockwise="ccw",
    counter_clockwise="ccw",
    anticlockwise="ccw",
    anti_clockwise="ccw",
)
