"""Judging a design at speed: its figures, its faults and advice."""

from math import degrees, inf, tau
from typing import Any

import numpy as np

from camcad.checks.review import Review
from camcad.checks.smoothness import jumps
from camcad.dynamics import spring
from camcad.dynamics.elastic import ElasticTrain
from camcad.dynamics.study import RPM, Study
from camcad.geometry.grid import Span, describe


def judge_size(study: Study, review: Review) -> dict[str, Any]:
    """Jamming and stress, which a larger cam can cure. Returns the rigid figures."""
    table, grid, units = study.table(study.survey), study.grid, study.units
    own = Review(grid, faults=review.faults, margins=review.margins)
    if study.dynamics.friction or study.dynamics.bush:
        grip = study.train.forces(study.survey, study.preload).grip
        own.judge("jam", 1e-3 - grip, lambda where: f"friction jams the follower {where}")
    figures: dict[str, Any] = {
        "rpm": study.dynamics.speed / RPM,
        "min_contact_force": grid.lowest(table["contact_force"]).value,
        "mean_power": float(np.trapezoid(table["power"], grid.phi) / np.ptp(grid.phi)),
    }
    for name in ("contact_force", "torque", "power", "roller_rpm", "sliding_speed", "stress"):
        if name in table:
            values = table[name] if name == "contact_force" else np.abs(table[name])
            figures[f"max_{name}"] = grid.highest(values).value
    if own.has("jam", "lock"):  # The forces have no bound; the table's are only a cap.
        unbounded = ("max_contact_force", "max_torque", "max_power", "max_stress", "mean_power")
        figures |= dict.fromkeys(name for name in unbounded if name in figures)
    elif (limit := study.mechanism.limits.stress) and "stress" in table:
        own.judge(
            "stress",
            table["stress"] / limit - 1,
            lambda where: (
                f"the contact stress passes its limit of {limit:g} "
                f"{units['stress'].name} {where}, and reaches {figures['max_stress']:.0f}"
            ),
        )
    return figures


def judge(study: Study, review: Review) -> None:
    figures = review.figures["dynamics"] = judge_size(study, review)
    if study.train.form_closed:
        _judge_flanks(study, review, figures)
    else:
        _judge_spring(study, review, figures)
    if study.elastic:
        _judge_elastic(study, study.elastic, review, figures)
    if study.dynamics.cam_mass and study.mechanism.follower.face != "flat":
        review.advice.append("petrescu.csv treats the follower as the flat tappet of that model")


def _judge_flanks(study: Study, review: Review, figures: dict[str, Any]) -> None:
    needed = study.demand.total(study.dynamics.speed, study.preload)
    loaded = np.flatnonzero(np.abs(needed) > 1e-7 * np.abs(needed).max())
    before = np.roll(loaded, 1) if study.grid.closed else np.append(loaded[:1], loaded[:-1])
    angles = []
    for a, b in zip(
        *(k[needed[before] * needed[loaded] < 0] for k in (before, loaded)), strict=True
    ):
        phi = study.grid.phi
        # Across an unloaded dwell, the other flank takes over as the dwell ends.
        share = needed[a] / (needed[a] - needed[b])
        angles.append(
            degrees(phi[a] + share * (phi[b] - phi[a]) if b == a + 1 else phi[max(b - 1, 0)])
        )
    figures["flank_changes"] = angles = sorted(round(angle, 2) for angle in angles)
    if angles:
        where = describe([(angle, angle) for angle in angles], 8)
        review.advice.append(f"the load changes flank {where}: any backlash knocks there")


def _judge_spring(study: Study, review: Review, figures: dict[str, Any]) -> None:
    dynamics, effort, demand = study.dynamics, study.effort, study.demand
    least = spring.least_preload(study.grid, demand, dynamics.speed) / effort.si
    drops = _velocity_drops(study)
    jump = 0.0 if drops else spring.jump_speed(study.grid, demand, study.preload)
    figures |= {
        "min_preload": least,
        "preload": study.preload / effort.si,
        "jump_rpm": jump / RPM if jump < inf else None,
    }
    if dynamics.preload is None:
        review.advice.append(
            f"a preload of {figures['preload']:.4g} {effort.name} is proposed, and used here: "
            f"it holds contact with a margin of {dynamics.margin:.0%}"
        )
    needed = demand.total(dynamics.speed, study.preload)
    if drops:
        message = f"the follower leaves the cam {describe(drops)}, where its velocity drops at once"
        review.fail("contact", message, drops)
    elif spans := study.grid.spans(-needed - 1e-9 * np.abs(needed).max()):
        review.fail(
            "contact",
            f"the follower leaves the cam {describe(spans)}: at {figures['rpm']:g} rpm it "
            f"needs a preload of {least:.6g} {effort.name}, and with {figures['preload']:g} it "
            f"jumps at {jump / RPM:.0f} rpm; forces past separation are not valid",
            spans,
        )


def _velocity_drops(study: Study) -> tuple[Span, ...]:
    course = study.course
    before, after = course.grid.joints
    velocity = study.train.lifting * course.survey.s[1]
    falling = np.degrees(course.grid.phi[after[velocity[after] < velocity[before]]]).round(3)
    return tuple(span for span in jumps(course, 1) if span[0] in falling)


def _judge_elastic(
    study: Study, elastic: ElasticTrain, review: Review, figures: dict[str, Any]
) -> None:
    grid, error, force = study.response
    force = force + study.preload
    lost = () if study.train.form_closed else grid.spans(-force - 1e-9 * np.abs(force).max())
    first = None if study.train.form_closed else elastic.first_loss(study.sweep, study.preload)
    figures["elastic"] = {
        "natural_frequency": elastic.natural_frequency / tau,
        "max_error": float(study.lift(np.abs(error).max())),
        "min_force": float(force.min()) / study.effort.si,
        "max_force": float(force.max()) / study.effort.si,
        "jump_rpm": first and first / RPM,
        "swept_to_rpm": float(study.sweep.speeds[-1]) / RPM,
        "valid": not lost,
    }
    if lost:
        review.fail(
            "vibration",
            f"the vibrating train loses contact {describe(lost)}; the elastic results are not "
            "valid past that separation",
            lost,
        )
