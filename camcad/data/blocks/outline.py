"""The `cam.outline` block: an existing cam, from a circle, formulas or a file."""

from functools import partial
from math import tau

import numpy as np

from camcad.data.formulas.functions import pieces_of
from camcad.data.schema import (
    POINT,
    SIZE,
    Choice,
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
from camcad.geometry.jet import Array, Jet, cis
from camcad.geometry.outline import Arc, Curve, Outline, Piece
from camcad.geometry.plane import signed_area
from camcad.motion.piecewise import Function

OUTLINE = Section(
    {
        "circle": (SIZE, "The radius of a round cam."),
        "center": (POINT, "The circle's centre; for a file, the cam's axis in it."),
        "polar": (Expression(("t",)), "The radius as a formula in t, from 0 to 2 pi."),
        "x": (Expression(("t",)), "x as a formula in t, from 0 to 2 pi."),
        "y": (Expression(("t",)), "y as a formula in t, from 0 to 2 pi."),
        "file": (File(), "A DXF drawing, or a table of points."),
        "units": (
            Choice("mm", "cm", "m", "in", "ft", inch="in", inches="in"),
            "The file's units; by default those it declares, or else the mechanism's.",
        ),
        "tolerance": (
            Number("length", least=0),
            "How far smoothing may move a point; 0 keeps every line straight.",
        ),
        "layer": (Text(), "The drawing's layer that holds the outline."),
        "loop": (Number(least=1, whole=True), "Which closed loop of a drawing, from the largest."),
        "gap": (Number(least=0), "The widest gap to close in a drawing, in its own units."),
        "columns": (ListOf(Text(), 2), "A table's x and y, by header or by number from 1."),
        "sheet": (Text(), "The sheet of an xlsx workbook."),
    }
)


def _third_order(function: Function, t: Array) -> Jet:
    return function(t, 3)


def build_outline(record: Record, reader: Reader, internal: bool) -> Outline:
    if len(record) < len(record.given):
        raise Mistaken
    if "file" in record:
        from camcad.data.outlines.file import read_outline

        return read_outline(record, reader, internal)
    if "circle" in record:
        record.allow(reader, ["circle", "center"], "a circle")
        center = record.get("center", 0j)
        return Outline([Arc.about(center, center + record["circle"], tau)])
    polar = "polar" in record
    keys = ["polar"] if polar else ["x", "y"]
    record.require(reader, *keys, why="" if polar else ", or else 'circle', 'polar' or 'file'")
    record.allow(reader, keys, "an outline from formulas")

    def combine(t: Jet, *values: Jet) -> Jet:
        return values[0] * cis(t) if polar else values[0] + values[1] * 1j

    formulas = [record[key] for key in keys]
    pieces = pieces_of(formulas, dict(reader.parameters), lambda t: {"t": t}, 0, tau, combine)
    curves = [Curve(partial(_third_order, p.function), p.start, p.end, 256) for p in pieces]
    ends = [curve.at(np.array([0.0, 1.0]))[0] for curve in curves]
    points = np.concatenate([curve.at(np.linspace(0, 1, 257))[0] for curve in curves])
    if abs(signed_area(points)) <= 1e-9 * np.abs(points - points[0]).max() ** 2 + 1e-12:
        raise MechanismError("the outline encloses no area")
    sides: list[Piece] = []
    for curve, (_, end), (start, _) in zip(curves, ends, [*ends[1:], ends[0]], strict=True):
        sides.append(curve)
        if abs(start - end) > 1e-7 * np.abs(ends).max() + 1e-12:
            if not polar:
                raise MechanismError("the outline does not close; t runs from 0 to 2 pi")
            sides.append(Arc.between(complex(end), complex(start)))
    return Outline.around(sides)
