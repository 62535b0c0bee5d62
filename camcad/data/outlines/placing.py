"""The scale of a file's outline, and where its axis lies."""

from typing import NamedTuple

from camcad.data.outlines.found import Found, across, at
from camcad.data.schema import Record
from camcad.errors import MechanismError
from camcad.geometry.outline import Arc
from camcad.geometry.tracing.region import Region, extent_of

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_LIKELY = 8.0, 1000.0
"""A cam that would be outside these sizes, in mm, casts doubt on its units."""


class _Bore(NamedTuple):
    center: complex
    radius: float


def scale_of(found: Found, record: Record, units: str) -> float:
    """From the file's units to the mechanism's."""
    if "units" in record:
        return MILLIMETRES[record["units"]] / MILLIMETRES[units]
    region, taken = found.region, found.units or units
    size = extent_of(region.polygon) * MILLIMETRES.get(taken, 0)
    if found.units != units and not _LIKELY[0] <= size <= _LIKELY[1]:
        claim = f"declares {found.units}" if found.units else "declares no units"
        choices = ", ".join(
            f"'units: {name}' ({across(region, MILLIMETRES[name] / MILLIMETRES[units])} {units})"
            for name in ("mm", "in", "cm", "m")
        )
        raise MechanismError(
            f"it {claim}, and its outline measures {across(region)}; add one of {choices}"
        )
    scale = MILLIMETRES[taken] / MILLIMETRES[units]
    if found.units != units:
        claim = f"declares {taken}" if found.units else f"declares no units; in {units}"
        found.notes.append(
            f"it {claim}, the cam measures {across(region, scale)} {units} (if not, add 'units')"
            if not found.units
            else f"it {claim}, so the cam measures {across(region, scale)} {units}"
        )
    return scale


def axis_of(found: Found, record: Record, turns: bool) -> complex:
    """The given axis; else the centre of the one round bore; else the origin, if that is inside."""
    region = found.region
    if "center" in record:
        if turns and not region.spans(record["center"]):
            found.notes.append(f"the axis lies outside the cam, which is about {at(region.middle)}")
        return complex(record["center"])
    if not turns:
        return 0j
    close = 1e-4 * extent_of(region.polygon)
    bores: list[_Bore] = []
    for hole in sorted(found.holes, key=lambda hole: hole.area):
        if hole.circle and all(abs(hole.circle[0] - bore.center) > close for bore in bores):
            bores.append(_Bore(*hole.circle))
    bores.reverse()
    # A square or splined hole about the origin outweighs a dowel's.
    shaft = any(not hole.circle and abs(hole.polygon.mean()) < close for hole in found.holes)
    if len(bores) == 1 and not shaft:
        center, radius = bores[0]
        if abs(center) < 1e-9 * radius + 1e-6:
            return 0j
        other = " (for the origin, add 'center: [0, 0]')" * region.holds(0j)
        found.notes.append(f"the axis is taken at {at(center)}, the centre of its bore{other}")
        return center
    if region.holds(0j):
        if not any(abs(bore.center) < close for bore in bores):
            others = f" (or add one of {_choices(bores)})" if bores else ""
            found.notes.append(f"the axis is taken at its origin{others}")
        return 0j
    raise MechanismError(_unknown_axis(found, bores))


def _choices(bores: list[_Bore]) -> str:
    return ", ".join(f"'center: {at(c)}' (a hole {2 * r:.4g} across)" for c, r in bores[:8])


def _unknown_axis(found: Found, bores: list[_Bore]) -> str:
    region = found.region
    choices = [f"'center: {at(c)}' ({what})" for c, what in _hints(found, region)]
    choices += [_choices(bores)] * bool(bores)
    return (
        f"the axis is not known: it has {'several round holes' if bores else 'no round bore'}, and "
        "its origin is not in the cam's material; add 'center: [x, y]' in the file's coordinates, "
        f"such as {', '.join(choices)}"
    )


def _hints(found: Found, region: Region) -> list[tuple[complex, str]]:
    """The origin, as at the end of a slot; and the centre of a base circle."""
    hints = [(0j, "its origin")] * region.spans(0j)
    arcs = [p for p in found.chain if isinstance(p, Arc) and abs(p.turn) > 0.5]
    for arc in sorted(arcs, key=lambda arc: -arc.length)[:3]:
        if region.spans(arc.center) and all(at(arc.center) != at(c) for c, _ in hints):
            hints.append((arc.center, f"the centre of an arc of radius {arc.radius:.4g}"))
    return hints or [(region.middle, "the middle of the outline")]
