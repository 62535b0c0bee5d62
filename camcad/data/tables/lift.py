"""`motion: {table: ...}`: a measured lift table, placed in the cycle and smoothed."""

from collections.abc import Iterator
from dataclasses import replace
from math import degrees, radians

import numpy as np

from camcad import bounds
from camcad.data.schema import Mistaken, Reader, Record
from camcad.data.tables.lift_columns import cam_degrees, choose_columns, lift_scale
from camcad.data.tables.table import Table, read_table
from camcad.errors import InputError, MechanismError
from camcad.geometry.jet import Array
from camcad.model.mechanism import Cam
from camcad.motion.fitted.fit import Rows, fit_motion
from camcad.motion.fitted.gaps import with_gaps_filled
from camcad.motion.fitted.noise import FINEST, SIGMAS, noise_of, stray_row
from camcad.motion.piecewise import Motion

_LEAST_ROWS = 4
_SWING = 0.2
"""The share of the stroke by which the motion may pass beyond the table's lifts."""


def read_lift_table(record: Record, cam: Cam, scale: float, reader: Reader) -> Motion:
    table = read_table(record["table"], record.get("sheet"))
    rows, lines, own_noise, reading = _placed(table, record, cam, reader)
    label, unit = table.label, "°" if reader.lift == "angle" else f" {reader.units}"
    tolerance, noise = _tolerance(record.get("tolerance"), own_noise, float(np.ptp(rows.lift)))
    _require_agreement(rows.phi, rows.lift, lines, tolerance, label)
    try:
        motion = fit_motion(with_gaps_filled(rows, tolerance), noise, tolerance)
    except MechanismError as error:
        raise InputError(f"{label}: {error}") from None

    changes = np.abs(motion.at(rows.phi, 0)[0] - rows.lift)
    worst, rms = int(changes.argmax()), float(np.sqrt(np.mean(changes**2)))
    if not changes[worst] <= tolerance * (1 + 1e-9):
        raise reader.refuse(
            record.at("tolerance"),
            f"no smooth motion passes within {tolerance:.3g}{unit} of {label}:{lines[worst]} and "
            f"the rows about it; correct them, or raise 'tolerance' to {2 * changes[worst]:.2g}",
        )
    reader.warnings.append(
        f"{record.at('table')}: smoothing moved the table's {len(lines)} lifts by at most "
        f"{changes[worst]:.2g}{unit} (at {degrees(rows.phi[worst]):.5g}°), and by {rms:.2g}{unit} "
        f"rms; the tolerance is {tolerance:.3g}{unit}. The lifts are {reading}, for a stroke of "
        f"{np.ptp(rows.lift):.4g}{unit}"
    )
    if tolerance < 1.7 * own_noise:
        reader.warnings.append(
            f"{record.at('tolerance')}: so tight a tolerance makes the cam follow the table's "
            f"rounding and noise; without the key it is {SIGMAS * own_noise:.2g}{unit}"
        )
    reader.warnings += _doubts(rows, lines, motion, max(tolerance, SIGMAS * own_noise), label)
    figures = {
        "max_change": float(changes[worst]),
        "rms_change": rms,
        "tolerance": tolerance,
        "rows": len(lines),
    }
    return replace(motion, scale=scale, figures={"table_fit": figures})


def _placed(
    table: Table, record: Record, cam: Cam, reader: Reader
) -> tuple[Rows, Array, float, str]:
    """The rows in the cycle's order and the file's units, their lines, noise and unit."""
    angle_column, lift_column = choose_columns(table, record, reader)
    values, angles = table.numbers(lift_column), None
    with reader.collecting(record.place):  # So that both questions are asked at once.
        angles = cam_degrees(table, angle_column, record, cam, reader)
    factor, reading = lift_scale(table, lift_column, float(np.ptp(values)), record, reader)
    if angles is None:
        raise Mistaken
    phi = _in_cycle(angles, cam, table.label, table.lines)
    order = np.argsort(phi, kind="stable")
    phi, values = phi[order], values[order]
    distinct = np.append(True, np.diff(phi) > 0)
    if not _LEAST_ROWS <= distinct.sum() <= bounds.POSITIONS + 1:
        raise InputError(
            f"{table.label}: a lift table needs from {_LEAST_ROWS} to {bounds.POSITIONS:,} "
            f"different angles, and this has {distinct.sum():,}"
        )
    column = f"{table.label}: the lift in column {table.name(lift_column)}"
    if not np.ptp(values * factor) > 1e-6 * max(np.abs(values * factor).max(), 1.0):
        raise InputError(f"{column} never changes")
    noise = noise_of(phi[distinct], values[distinct])
    if noise > np.ptp(values) / 20:
        raise InputError(
            f"{column} is too coarse or too scattered to show a motion; check 'angle' and 'lift'"
        )
    rows = Rows(phi, values * factor, radians(cam.span), cam.closed)
    return rows, np.array(table.lines)[order], noise * abs(factor), reading


def _doubts(rows: Rows, lines: Array, motion: Motion, slack: float, label: str) -> Iterator[str]:
    """Warnings about the rows, and what lies between them. A wild swing is refused."""
    phi, first = np.unique(rows.phi, return_index=True)
    stray = stray_row(phi, rows.lift[first], slack / SIGMAS)
    if stray is not None:
        yield (
            f"{label}:{lines[first[stray]]}: this row lies far off the curve of its neighbours, "
            "and the cam follows it; is it mistyped?"
        )
    low, high = rows.lift.min(), rows.lift.max()
    slack += 0.01 * (high - low)
    if abs(low) > slack + 0.01 * (high - low):
        yield f"{label}: the least lift is {low:g}, and is kept so; the motion counts from 0"
    between = motion.at(motion.grid.phi, 0)[0]
    # A crest may lie between two rows, but a table with no negative lift gives none.
    least = -1e-9 * high if low >= 0 else low - slack - _SWING * (high - low)
    for k in (between.argmin(), between.argmax()):
        swing = (
            f"{label}: between the rows, at {degrees(motion.grid.phi[k]):.1f}°, a smooth motion "
            f"swings out to {between[k]:.4g}; add rows there"
        )
        if not least <= between[k] <= high + slack + _SWING * (high - low):
            raise InputError(swing)
        if not low - slack <= between[k] <= high + slack:
            yield swing


def _in_cycle(angles: Array, cam: Cam, label: str, lines: list[int]) -> Array:
    """Radians within the cycle. Angles that differ only by rounding become equal."""
    if cam.closed:
        return np.radians(np.round(np.round(angles, 9) % 360, 9))
    for k in np.flatnonzero((angles < -1e-6) | (angles > cam.span + 1e-6))[:1]:
        raise InputError(
            f"{label}:{lines[k]}: {angles[k]:g}° is outside this cam's stroke, which runs from 0° "
            f"to {cam.span:g}°"
        )
    return np.radians(np.clip(np.round(angles, 9), 0, cam.span))


def _tolerance(given: float | None, noise: float, stroke: float) -> tuple[float, float]:
    """The tolerance, and the noise that the fit should reckon with."""
    if given is None:
        return float(f"{SIGMAS * noise:.2g}"), noise
    tolerance = max(given, SIGMAS * FINEST * stroke)
    return tolerance, float(np.clip(noise, min(tolerance, stroke / 20) / SIGMAS, tolerance))


def _require_agreement(phi: Array, lift: Array, lines: Array, tolerance: float, label: str) -> None:
    for k in np.flatnonzero((np.diff(phi) == 0) & (np.abs(np.diff(lift)) > 2 * tolerance))[:1]:
        raise InputError(
            f"{label}:{lines[k + 1]}: the lift at {degrees(phi[k]):g}° of the cycle is "
            f"{lift[k + 1]:g} here, but {lift[k]:g} in line {lines[k]}; correct or remove one"
        )
