"""Which of a drawing's loops is the cam."""

from collections.abc import Sequence
from math import tau

import numpy as np

from camcad.data.outlines.backing import NOTE, Backing
from camcad.data.outlines.entities import Drawing, read_drawing
from camcad.data.outlines.found import Found, across, at
from camcad.data.outlines.holes import on_axis
from camcad.data.schema import Record
from camcad.errors import MechanismError, suggestion
from camcad.geometry.jet import Array
from camcad.geometry.outline import Arc, Piece
from camcad.geometry.tracing.joining import Joined, join
from camcad.geometry.tracing.pieces import is_line, mended, rough_points
from camcad.geometry.tracing.region import Region, extent_of

_OWN_LAYER = "cam"
_NOT_THE_CAM = ("follower", "linkage", "pitch", "faults")
"""The layers that camcad itself draws round a cam."""
_LISTED = 8


def from_drawing(record: Record, backing: Backing | None, internal: bool) -> Found:
    drawing = read_drawing(record["file"])
    notes, gap = drawing.notes, record.get("gap")
    layer = _layer(drawing, record)
    everything = [name for name, pieces in drawing.solid.items() if pieces]
    if layer:
        pieces = drawing.solid.get(layer) or drawing.faint[layer]
    else:
        pieces = [piece for name in everything for piece in drawing.solid[name]]
    if not pieces:
        raise MechanismError(_nothing_drawn(drawing))
    joined = join(pieces, gap)
    back: list[Piece] = []
    if backing and len(joined.loose_ends) == 2 and "loop" not in record:
        edge = np.concatenate([rough_points(piece) for piece in joined.strays])
        if all(extent_of(edge) > 2 * extent_of(loop.polygon) for loop in joined.regions):
            back = _behind(joined, edge, backing)
            joined = join([*pieces, *back], gap)
            notes.append(NOTE)
    loops = [*joined.regions, *_on_other_layers(drawing, layer, gap)]
    region = _chosen(joined, record, everything if not layer else [], loops, internal)

    if layer and "layer" not in record and len(everything) > 1:
        notes.append(f"the outline is taken from layer {layer}")
    elif len(joined.regions) > 1 and "loop" not in record:
        notes.append(f"the outline is taken to be the loop {_described(region)}")
    if region.branches:
        notes.append(
            f"other lines meet the outline, as at {at(region.branches[0])}; check its path"
        )
    curves = [rough_points(piece) for piece in joined.strays if not is_line(piece)][:200]
    if outside := [p[len(p) // 2] for p in curves if not region.holds(p[len(p) // 2])]:
        notes.append(f"curves that close no loop were left out, as at {at(outside[0], 4)}")
    chain, given = _backing_last(region, back)
    chain, widest = mended(chain, 1e-10 * extent_of(region.polygon))
    if widest > 1e-6 * extent_of(region.polygon):
        notes.append(f"gaps of up to {widest:.2g} were closed")

    inside = [loop for loop in loops if region.encloses(loop)]
    holes = inside
    if internal:
        holes = [h for h in loops if h.is_circle and h.area < region.area and h not in inside]
    undecided = "loop" not in record and len(joined.regions) > 1
    choices = _choices(joined.regions, joined.regions) if undecided else ""
    return Found(region, chain[:given], inside, drawing.units, notes, chain[given:], choices, holes)


def _on_other_layers(drawing: Drawing, layer: str, gap: float | None) -> list[Region]:
    own = _NOT_THE_CAM if layer.casefold().startswith(_OWN_LAYER) else ()
    names = [n for n in drawing.solid if layer and n != layer and not n.casefold().startswith(own)]
    rest = [piece for name in names for piece in drawing.solid[name]]
    return join(rest, gap).regions if rest else []


def _backing_last(region: Region, back: Sequence[Piece]) -> tuple[list[Piece], int]:
    """The loop's pieces, and how many of them were drawn. Joining may have turned any about."""
    chain, half = list(region.chain), np.array([0.5])
    if not back:
        return chain, len(chain)
    ours, middles = (np.concatenate([p.at(half)[0] for p in each]) for each in (back, chain))
    added = np.abs(middles[:, None] - ours).min(axis=1) < 1e-7 * extent_of(region.polygon)
    first = int(np.argmax(np.roll(added, 1) & ~added))
    return chain[first:] + chain[:first], int(np.count_nonzero(~added))


def _behind(joined: Joined, edge: Array, backing: Backing) -> list[Piece]:
    """A line that joins the two loose ends puts the pieces in order."""
    first, last = map(complex, joined.loose_ends)
    loops = join([*joined.strays, Arc.between(last, first)], None).regions
    points = loops[0].polygon if loops else edge
    points = np.roll(points, -int(np.argmin(np.abs(points - first))))
    if abs(points[1] - last) < abs(points[-1] - last):
        points = np.roll(points[::-1], 1)
    return backing(first, last, points)


def _layer(drawing: Drawing, record: Record) -> str:
    """The layer that was named; else CAM, if it is drawn on; else none, which stands for all."""
    names = {
        name.casefold(): name
        for layers in (drawing.faint, drawing.solid)
        for name, pieces in layers.items()
        if pieces
    }
    if "layer" not in record:
        own = names.get(_OWN_LAYER, "")
        return own if drawing.solid.get(own) else ""
    if record["layer"].casefold() not in names:
        hint = suggestion(record["layer"], list(names.values())[:30])
        raise MechanismError(f"no line lies on layer '{record['layer']}'; {hint}", "layer")
    return names[record["layer"].casefold()]


def _nothing_drawn(drawing: Drawing) -> str:
    if faint := [name for name, pieces in drawing.faint.items() if pieces]:
        return f"every line is dashed or hidden; add 'layer', one of {', '.join(faint[:_LISTED])}"
    held = ", ".join(f"{count} {kind}" for kind, count in drawing.passed_over.most_common(_LISTED))
    return f"its model space has no line, arc, polyline or spline{f', only {held}' if held else ''}"


def _chosen(
    joined: Joined, record: Record, layers: Sequence[str], loops: Sequence[Region], internal: bool
) -> Region:
    regions = joined.regions
    if "loop" in record and regions:
        if record["loop"] > len(regions):
            message = f"there is no loop {record['loop']}; choose from {_choices(regions, regions)}"
            raise MechanismError(message, "loop")
        return regions[record["loop"] - 1]
    about = [r for r in regions if "center" in record and r.spans(record["center"])] or regions
    if not about or _surrounded(about[0], joined.strays):
        raise MechanismError(_unclosed(joined))
    rivals = [other for other in about[1:] if _rivals(about[0], other, loops, internal)]
    if rivals:
        by_layer = f"; or 'layer', one of {', '.join(layers[:_LISTED])}" * (len(layers) > 1)
        choices = _choices([about[0], *rivals], regions)
        raise MechanismError(f"several loops could be the cam; add one of {choices}{by_layer}")
    return about[0]


def _rivals(largest: Region, other: Region, loops: Sequence[Region], internal: bool) -> bool:
    """Whether a smaller loop might be the cam, and not a hole, a hub, a pocket or a letter."""
    share = other.area / largest.area
    if not set(other.branches).isdisjoint(largest.branches):
        return share > 0.1
    if not largest.encloses(other):
        return share > 0.1 or (share > 0.001 and largest.is_rectangle and not other.is_rectangle)
    if internal:  # The largest may be the ring's rim.
        return True
    if largest.is_rectangle:  # A sheet's frame, or a square cam?
        return not other.is_circle or any(map(other.encloses, loops))
    if share > 0.02 and (holes := list(filter(other.surrounds, loops))):
        return not (other.is_circle and any(on_axis(other, hole.center) for hole in holes))
    if other.is_circle:
        return False
    if largest.is_circle:  # A blank or a ring, or an eccentric?
        return share > 0.1
    parallel = abs(other.center - largest.center) < 0.03 * extent_of(largest.polygon)
    return share > (0.2 if parallel else 0.4)  # Within its pitch curve, or a pocket?


def _surrounded(region: Region, strays: Sequence[Piece]) -> bool:
    """Whether unclosed lines go most of the way round a loop, which is then only their bore."""
    seen = np.zeros(72, dtype=bool)
    outline = region.polygon[:: 1 + len(region.polygon) // 2000]
    inside = Region(outline)
    for piece in strays:
        points = rough_points(piece)
        if inside.holds(points[len(points) // 2] / 2 + points[(len(points) - 1) // 2] / 2):
            continue
        angles = np.unwrap(np.angle(points - region.middle)) / tau * len(seen)
        seen[np.arange(round(angles.min()), round(angles.max())) % len(seen)] = True
    return bool(seen.mean() > 0.5)


def _unclosed(joined: Joined) -> str:
    message = "the outline does not close"
    if gap := _widest_gap(joined.loose_ends):
        first, second = gap
        distance = abs(first - second)
        digit = 10 ** np.floor(np.log10(distance) - 1)
        message += f": there is a gap of {distance:.3g} from {at(first)} to {at(second)}; mend it"
        if distance < 0.1 * extent_of(np.concatenate([*map(rough_points, joined.strays)])):
            message += f", or add 'gap: {np.ceil(1.01 * distance / digit) * digit:.4g}'"
    if joined.regions:
        message += f"; or choose a closed loop: {_choices(joined.regions, joined.regions)}"
    return message


def _widest_gap(tips: Array) -> tuple[complex, complex] | None:
    """Of the loose ends that face each other, the widest pair that is like the narrowest."""
    tips = tips[:2000]
    if len(tips) < 2:
        return None
    apart = np.abs(tips[:, None] - tips)
    apart[apart == 0] = np.inf
    partner, distance = apart.argmin(axis=1), apart.min(axis=1)
    k = int(np.argmax(np.where(distance <= 10 * distance.min(), distance, 0)))
    return (tips[k], tips[partner[k]]) if np.isfinite(distance[k]) else None


def _choices(offered: Sequence[Region], regions: Sequence[Region]) -> str:
    words = [f"'loop: {regions.index(r) + 1}' ({_described(r)})" for r in offered[:_LISTED]]
    return ", ".join(words) + ", ..." * (len(offered) > _LISTED)


def _described(region: Region) -> str:
    return f"{across(region)} about {at(region.middle, 4)}"
