"""The `motion` key: segments, a formula or a table."""

from math import pi, radians
from typing import Any

from camcad.data.formula import Formula
from camcad.data.functions import pieces_of
from camcad.data.schema import (
    AUTO,
    Choice,
    Either,
    Expression,
    File,
    ListOf,
    Mistaken,
    Number,
    Reader,
    Record,
    Section,
    Text,
)
from camcad.errors import MechanismError
from camcad.model.mechanism import Cam
from camcad.motion.laws import LAWS
from camcad.motion.piecewise import Motion
from camcad.motion.polynomial import Boundary
from camcad.motion.segments import MATCHED, Timeline

_DERIVATIVES = ("velocity", "acceleration", "jerk")
_SPAN = Number("phi", least=0.001)
_BOUNDARY = Either(
    AUTO,
    Section(
        {
            name: (
                Either(AUTO, Number()),
                f"The {name} per radian, or auto to match the neighbour.",
            )
            for name in _DERIVATIVES
        }
    ),
)
_SEGMENT = Section(
    {
        "rise": (Number("lift", least=0), "How far the output moves in the positive direction."),
        "fall": (Number("lift", least=0), "How far the output moves back."),
        "dwell": (Number("phi", least=0), "Degrees for which the output stands still."),
        "over": (_SPAN, "Degrees that the segment takes."),
        "law": (Choice(*LAWS, "polynomial"), "The motion law."),
        "inflection": (
            Number(least=0.01, most=0.99),
            "The share of the segment spent speeding up, for an asymmetric law.",
        ),
        "start": (_BOUNDARY, "A polynomial's or a spline's derivatives at its start."),
        "end": (_BOUNDARY, "A polynomial's or a spline's derivatives at its end."),
        "formula": (Expression(("phi", "u")), "The position; u runs from 0 to 1 over the segment."),
        "spline": (
            ListOf(ListOf(Number("any"), 2)),
            "Points to pass through, each [angle from the cycle's start, position].",
        ),
    }
)
_WHOLE = Section(
    {
        "formula": (Expression(("phi",)), "The position as a formula in phi, in radians."),
        "table": (File(), "A CSV, text or xlsx file of angles and lifts."),
        "angle": (Text(), "The table's angle column: its header, or its number from 1."),
        "lift": (Text(), "The table's lift column: its header, or its number from 1."),
        "sheet": (Text(), "The worksheet of an xlsx table."),
        "angle_scale": (
            Number(),
            "Cam degrees per unit of the angle column; 0.5 for crank degrees.",
        ),
        "lift_scale": (Number(), "The file's units per unit of the lift column."),
        "tolerance": (Number("lift", least=0), "How far smoothing may move a value."),
    }
)
MOTION = Either(_WHOLE, ListOf(_SEGMENT))


def build_motion(value: Any, cam: Cam, reader: Reader) -> Motion:
    scale = pi / 180 if reader.lift == "angle" else 1.0
    timeline, known = Timeline(), len(reader.mistakes)
    if isinstance(value, Record) and "table" in value.given:
        from camcad.data.lift_table import read_lift_table

        value.forbid(reader, ["formula"], "a motion from a table")
        if len(value) < len(value.given):
            raise Mistaken
        return read_lift_table(value, cam, scale, reader)
    if isinstance(value, Record):
        value.require(reader, "formula", why=" or 'table', or a list of segments")
        value.allow(reader, ["formula"], "a motion from a formula")
        with reader.collecting(value.at("formula")):
            _add_formula(timeline, value["formula"], cam.span, reader)
    else:
        for segment in value:
            with reader.collecting(segment.place):
                _add_segment(timeline, segment, reader)
    records = [value] if isinstance(value, Record) else value
    if len(reader.mistakes) > known or any(len(r) < len(r.given) for r in records):
        raise Mistaken
    return timeline.motion(cam.span, cam.closed, scale)


def _add_segment(timeline: Timeline, segment: Record, reader: Reader) -> None:
    kinds = [key for key in ("rise", "fall", "dwell", "formula", "spline") if key in segment.given]
    if len(kinds) != 1:
        raise MechanismError("a segment needs exactly one of rise, fall, dwell, formula or spline")
    kind, ends = kinds[0], [_boundary(segment.get(key, "auto")) for key in ("start", "end")]
    segment.require(reader, kind)
    if kind == "dwell":
        segment.allow(reader, ["dwell"], "a dwell, which is written {dwell: DEGREES}")
        if segment["dwell"]:
            timeline.dwell(segment["dwell"])
    elif kind == "spline":
        segment.allow(reader, ["spline", "start", "end"], "a spline")
        timeline.spline([(angle, lift) for angle, lift in segment["spline"]], *ends)
    elif kind == "formula":
        segment.allow(reader, ["formula", "over"], "a formula")
        segment.require(reader, "over")
        if timeline.angle + segment["over"] > 720:
            raise MechanismError("the segments run far past the end of the cycle")
        _add_formula(timeline, segment["formula"], segment["over"], reader)
    else:
        segment.require(reader, "over", "law")
        lift, law = segment[kind] * (1 if kind == "rise" else -1), segment["law"]
        if law == "polynomial":
            segment.forbid(reader, ["inflection"], "a polynomial")
            timeline.polynomial(lift, segment["over"], *ends)
        else:
            segment.forbid(reader, ["start", "end"], f"the {law} law, only to polynomial")
            timeline.move(lift, segment["over"], law, segment.get("inflection"))


def _boundary(value: Any) -> Boundary:
    if value == "auto":
        return MATCHED
    given = {order: value[name] for order, name in enumerate(_DERIVATIVES, 1) if name in value}
    return {order: None if value == "auto" else value for order, value in given.items()}


def _add_formula(timeline: Timeline, formula: Formula, over: float, reader: Reader) -> None:
    start, width = radians(timeline.angle), radians(over)
    own = {"u"} - set(reader.parameters)
    timeline.formula(
        pieces_of(
            [formula],
            reader.parameters,
            lambda phi: {"phi": phi, **dict.fromkeys(own, (phi - start) / width)},
            start,
            start + width,
        )
    )
