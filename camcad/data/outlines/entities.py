"""The lines of a DXF drawing as exact pieces, by layer, with every block put in its place."""

import io
import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import atan, radians, tau
from pathlib import Path
from typing import Any

import numpy as np

from camcad import bounds
from camcad.data.text import read_bytes
from camcad.errors import MechanismError
from camcad.geometry.outline import Arc, Piece
from camcad.geometry.tracing.nurbs import spline_pieces
from camcad.geometry.tracing.pieces import Affine, ends, rough_points

_BINARY = b"AutoCAD Binary DXF"
_CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE"}
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_MOST_ENTITIES = 1_000_000
_FARTHEST = 1e12


@dataclass
class Drawing:
    """`faint` holds what is dashed, or on a layer that is off. `units` is "" if not declared."""

    units: str
    solid: dict[str, list[Piece]] = field(default_factory=lambda: defaultdict(list))
    faint: dict[str, list[Piece]] = field(default_factory=lambda: defaultdict(list))
    passed_over: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)


def read_drawing(path: Path) -> Drawing:
    content = read_bytes(path, bounds.DATA_FILE_BYTES)
    if content.startswith(b"AC10"):
        raise MechanismError("this is a DWG file; save it as DXF")
    logger = logging.getLogger("ezdxf")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        document, repaired = _document(content)
        # ezdxf fills in a missing header, and its default is metres.
        code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in content else 0
        drawing = Drawing(_UNITS.get(code, ""))
        if repaired:
            drawing.notes.append("the file is damaged, and was read as far as it could be")
        _Collector(document, drawing).add(document.modelspace(), None, "0", False, ())
    except (MechanismError, MemoryError):
        raise
    except Exception as error:  # On a broken file, ezdxf raises errors of every kind.
        reason = " ".join(str(error).split())[:120] or "it ends too soon"
        raise MechanismError(f"this is not a readable DXF file ({reason}); save it again") from None
    finally:
        logger.disabled = was_disabled
    return drawing


def _document(content: bytes) -> tuple[Any, bool]:
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if content.startswith(_BINARY):
        return Document.load(binary_tags_loader(content)), False
    content = content.removeprefix(b"\xef\xbb\xbf").strip()
    unfinished = not content.endswith(b"EOF")
    if unfinished:
        lines = content.splitlines()
        content = b"\n".join([*lines[: len(lines) // 2 * 2], b"0\nENDSEC\n0\nEOF"])
    document, auditor = recover.read(io.BytesIO(content + b"\n"))
    return document, unfinished or auditor.has_errors


class _Collector:
    def __init__(self, document: Any, drawing: Drawing) -> None:
        self._document, self._drawing, self._count = document, drawing, 0
        self._layers = {layer.dxf.name.casefold(): layer for layer in document.layers}

    def add(
        self, entities: Iterable[Any], matrix: Any, layer: str, faint: bool, within: tuple[str, ...]
    ) -> None:
        """In a block, an entity on layer 0 takes the `layer` of the block's reference."""
        for entity in entities:
            self._tally()
            kind = entity.dxftype()
            if kind not in _CURVES and kind != "INSERT":
                self._drawing.passed_over[kind] += 1
                continue
            own = layer if entity.dxf.layer == "0" else entity.dxf.layer
            unseen = faint or self._is_faint(entity, own)
            if kind == "INSERT":
                self._insert(entity, matrix, own, unseen, within)
            elif (pieces := _placed(entity, matrix)) is None:
                self._drawing.passed_over[f"{kind} out of the xy plane"] += 1
            else:
                self._tally(len(pieces))
                (self._drawing.faint if unseen else self._drawing.solid)[own] += pieces

    def _tally(self, more: int = 1) -> None:
        self._count += more
        if self._count > _MOST_ENTITIES:
            raise MechanismError(f"it has more than the limit of {_MOST_ENTITIES:,} pieces")

    def _insert(
        self, entity: Any, matrix: Any, layer: str, faint: bool, within: tuple[str, ...]
    ) -> None:
        name, block = entity.dxf.name, entity.block()
        if name in within or len(within) > bounds.NESTING:
            raise MechanismError(f"block '{name}' holds itself, or is nested too deeply")
        if block is None or block.block_record.is_xref:
            self._drawing.passed_over["reference to another file"] += 1
            return
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            self._tally()
            own = copy.matrix44()
            self.add(block, own if matrix is None else own @ matrix, layer, faint, (*within, name))

    def _is_faint(self, entity: Any, name: str) -> bool:
        layer, linetype = self._layers.get(name.casefold()), entity.dxf.linetype
        if layer is not None and linetype.casefold() == "bylayer":
            linetype = layer.dxf.linetype
        hidden = layer is not None and (layer.is_off() or layer.is_frozen())
        broken = ("dash", "dot", "cent", "hidden", "phantom", "divide", "border", "acad_iso")
        dashed = any(word in linetype.casefold() for word in broken)
        return bool(hidden or dashed or entity.dxf.invisible or name.casefold() == "defpoints")


def _placed(entity: Any, matrix: Any) -> list[Piece] | None:
    """An entity in the drawing's x and y; None if it would be seen at a slant."""
    from ezdxf.math import NULLVEC, X_AXIS, Y_AXIS

    kind, dxf = entity.dxftype(), entity.dxf
    x, y, origin = X_AXIS, Y_AXIS, NULLVEC
    if kind == "ELLIPSE":
        x, y, origin = dxf.major_axis, entity.minor_axis, dxf.center
    elif kind in ("ARC", "CIRCLE", "LWPOLYLINE") or (kind == "POLYLINE" and entity.is_2d_polyline):
        ocs = entity.ocs()
        x, y = ocs.to_wcs(x), ocs.to_wcs(y)
    if matrix is not None:
        x, y = matrix.transform_direction(x), matrix.transform_direction(y)
        origin = matrix.transform(origin)
    if any(abs(axis.z) > 1e-6 * axis.magnitude or not axis.magnitude for axis in (x, y)):
        return None
    affine = Affine.of_axes(_point(x), _point(y), _point(origin))
    pieces = [affine.moved(piece) for piece in _pieces(entity)]
    for piece in pieces:
        points = ends(piece) if isinstance(piece, Arc) else rough_points(piece)
        if not all(abs(point) < _FARTHEST for point in points):
            raise MechanismError(f"a {kind} on layer '{dxf.layer}' has an impossible coordinate")
    return pieces


def _point(vector: Any) -> complex:
    return complex(vector[0], vector[1])


def _pieces(entity: Any) -> Iterator[Piece]:
    """In the entity's own axes, in which an ellipse is the unit circle."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield from _bulged([(_point(dxf.start), 0.0), (_point(dxf.end), 0.0)], False)
    elif kind == "CIRCLE":
        yield from _arc(_point(dxf.center), dxf.radius, 0, tau)
    elif kind == "ARC":
        angles = radians(dxf.start_angle), radians(dxf.end_angle)
        yield from _arc(_point(dxf.center), dxf.radius, *angles)
    elif kind == "ELLIPSE":
        yield from _arc(0j, 1.0, dxf.start_param, dxf.end_param)
    elif kind == "LWPOLYLINE":
        rows = np.reshape(entity.lwpoints.values, (-1, 5)).tolist()
        yield from _bulged([(_point(row), row[4]) for row in rows], entity.closed)
    elif kind == "SPLINE":
        yield from _spline(entity)
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        on_curve = [
            v.dxf for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT
        ]
        yield from _bulged([(_point(v.location), v.bulge) for v in on_curve], entity.is_closed)


def _arc(center: complex, radius: float, first: float, last: float) -> Iterator[Arc]:
    turn = (last - first) % tau
    if abs(abs(last - first) - tau) < 1e-5:
        turn = tau
    start = center + abs(radius) * complex(np.exp(1j * first))
    if turn and start != center:
        yield Arc.about(center, start, turn)


def _bulged(vertices: list[tuple[complex, float]], closed: bool) -> Iterator[Arc]:
    for (start, bulge), (end, _) in pairwise(vertices + vertices[: int(closed)]):
        if start != end:
            yield Arc.between(start, end, 4 * atan(bulge) if abs(bulge) > 1e-12 else 0.0)


def _spline(entity: Any) -> list[Piece]:
    degree, controls = entity.dxf.degree, [_point(p) for p in entity.control_points]
    knots, weights = list(entity.knots), list(entity.weights)
    through = [_point(p) for p in entity.fit_points]
    if not controls and entity.closed and len(through) > 2:
        from scipy.interpolate import make_interp_spline

        ring = np.array(through + through[: int(through[0] != through[-1])])
        along = np.append(0, np.cumsum(np.abs(np.diff(ring))))
        found = make_interp_spline(along, np.c_[ring.real, ring.imag], 3, bc_type="periodic")
        degree, knots, controls, weights = 3, found.t, [_point(p) for p in found.c], []
    elif len(controls) <= degree or len(knots) != len(controls) + degree + 1:
        if max(len(controls), len(through)) < 2:
            return []
        tool = entity.construction_tool()
        degree, knots, weights = tool.degree, tool.knots(), tool.weights()
        controls = [_point(p) for p in tool.control_points]
    weights = weights if len(weights) == len(controls) else [1.0] * len(controls)
    return spline_pieces(degree, np.array(knots), np.array(controls), np.array(weights))
