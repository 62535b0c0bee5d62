"""`motion: {table: ...}`: a measured lift table, placed in the cycle and smoothed."""

from dataclasses import replace
from math import degrees, radians

import numpy as np

from camcad import bounds
from camcad.data.schema import Mistaken, Reader, Record
from camcad.data.table import read_table
from camcad.data.table_columns import cam_degrees, choose_columns, lift_scale
from camcad.errors import InputError, MechanismError
from camcad.geometry.jet import Array
from camcad.model.mechanism import Cam
from camcad.motion.piecewise import Motion
from camcad.motion.table_fit import Rows, fit_motion
from camcad.motion.table_gaps import with_gaps_filled
from camcad.motion.table_noise import FINEST, SIGMAS, noise_of, stray_row

_LEAST_ROWS = 4


def read_lift_table(record: Record, cam: Cam, scale: float, reader: Reader) -> Motion:
    table = read_table(record["table"], record.get("sheet"))
    label, unit = table.label, "°" if reader.lift == "angle" else f" {reader.units}"
    angle_column, lift_column = choose_columns(table, record, reader)
    values = table.numbers(lift_column)
    angles = np.zeros(0)
    with reader.collecting(record.place):
        angles = cam_degrees(table, angle_column, record, cam, reader)
    factor = lift_scale(table, lift_column, float(np.ptp(values)), record, reader)
    if not len(angles):
        raise Mistaken
    phi = _in_cycle(angles, cam, label, table.lines)
    order = np.argsort(phi, kind="stable")
    phi, values, lines = phi[order], values[order], np.array(table.lines)[order]
    lift, distinct = values * factor, np.append(True, np.diff(phi) > 0)
    if not _LEAST_ROWS <= distinct.sum() <= bounds.POSITIONS + 1:
        raise InputError(
            f"{label}: a lift table needs from {_LEAST_ROWS} to {bounds.POSITIONS:,} different "
            f"angles, and this has {distinct.sum():,}"
        )
    if not np.ptp(lift) > 1e-9 * max(np.abs(lift).max(), 1.0):
        raise InputError(f"{label}: the lift in column {table.name(lift_column)} never changes")

    own_noise = noise_of(phi[distinct], values[distinct]) * abs(factor)
    tolerance, noise = _tolerance(record.get("tolerance"), own_noise, float(np.ptp(lift)))
    _require_agreement(phi, lift, lines, tolerance, label)
    rows = Rows(phi, lift, radians(cam.span), cam.closed)
    try:
        motion = fit_motion(with_gaps_filled(rows, tolerance), noise, tolerance)
    except MechanismError as error:
        raise InputError(f"{label}: {error}") from None

    changes = np.abs(motion.at(phi, 0)[0] - lift)
    worst = int(changes.argmax())
    if not changes[worst] <= tolerance * (1 + 1e-9):
        raise reader.refuse(
            record.at("tolerance"),
            f"no smooth motion passes within {tolerance:.3g}{unit} of {label}:{lines[worst]} and "
            f"the rows about it; correct them, or raise 'tolerance' to {2 * changes[worst]:.2g}",
        )
    figures = {
        "max_change": float(changes[worst]),
        "rms_change": float(np.sqrt(np.mean(changes**2))),
        "tolerance": tolerance,
        "rows": len(phi),
    }
    reader.warnings.append(
        f"{record.at('table')}: smoothing moved the table's {len(phi)} lifts by at most "
        f"{changes[worst]:.2g}{unit} (at {degrees(phi[worst]):.5g}°), and by "
        f"{figures['rms_change']:.2g}{unit} rms; the tolerance is {tolerance:.3g}{unit}"
    )
    stray = stray_row(phi[distinct], lift[distinct], noise)
    if stray is not None:
        reader.warnings.append(
            f"{label}:{lines[distinct][stray]}: this row lies far off the curve of its "
            "neighbours, and the cam follows it; is it mistyped?"
        )
    if reader.lift == "length" and abs(lift.min()) > max(2 * tolerance, 0.01 * np.ptp(lift)):
        reader.warnings.append(
            f"{record.at('table')}: the least lift is {lift.min():g}{unit}, not 0; the base "
            "circle lies at a lift of 0"
        )
    return replace(motion, scale=scale, figures={"table_fit": figures})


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
