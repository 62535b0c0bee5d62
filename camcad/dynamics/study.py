"""A design at speed: its figures, its faults and its tables, in the file's units."""

from functools import cached_property
from math import degrees, inf, pi, tau
from typing import Any

import numpy as np

from camcad.checks.review import Review
from camcad.checks.smoothness import jumps
from camcad.dynamics import spring, wear
from camcad.dynamics.elastic import ElasticTrain, Response, Sweep
from camcad.dynamics.petrescu import petrescu_table
from camcad.dynamics.rigid import Train
from camcad.geometry.grid import Grid, Span, describe
from camcad.geometry.jet import Array
from camcad.model.dynamics import UNITS
from camcad.model.mechanism import Mechanism
from camcad.profile.state import Course, State

_RPM = pi / 30


class Study:
    """`grid` and `survey` are the course's, made finer wherever the working load changes."""

    def __init__(self, mechanism: Mechanism, course: Course) -> None:
        self._mechanism, self._course = mechanism, course
        self.train = Train.of(mechanism, course)
        self.units = UNITS[mechanism.units]
        self.effort = self.units["moment" if mechanism.angular else "force"]
        dynamics = self._dynamics = self.train.dynamics
        self.grid, self.survey = course.grid, course.survey
        if dynamics.load:
            self.grid = _merged(course.grid, dynamics.load.grid)
            self.survey = course.at(self.grid.phi)
        self._demand = self.train.demand(self.survey)
        self.elastic = ElasticTrain(self.train, course.survey) if dynamics.stiffness else None
        self.preload = self._preload()

    @cached_property
    def response(self) -> Response:
        assert self.elastic
        return self.elastic.response(self._dynamics.speed)

    @cached_property
    def sweep(self) -> Sweep:
        """Up to twice the running speed, or past the rigid jump speed if that is not far off."""
        assert self.elastic
        speed, jump = self._dynamics.speed, spring.jump_speed(self.grid, self._demand, self.preload)
        return self.elastic.sweep(max(2 * speed, min(1.1 * jump, 4 * speed)))

    def table(self, state: State) -> dict[str, Array]:
        """The columns of dynamics.csv."""
        units, mechanism = self.units, self._mechanism
        forces = self.train.forces(state, self.preload)
        columns = {
            "contact_force": forces.contact / units["force"].si,
            "torque": forces.torque / units["moment"].si,
            "power": forces.torque * self._dynamics.speed / units["power"].si,
            "spring_force": forces.spring / self.effort.si,
            "load": self.train.load(state.phi) / self.effort.si,
        }
        if self.train.form_closed:
            columns["flank"] = forces.surface + 1.0
        kind, speed = wear.rubbing(self.train, state, forces)
        if kind == "roller":
            columns["roller_rpm"] = speed / _RPM
        else:
            columns["sliding_speed"] = speed / units["speed"].si
        if mechanism.cam.width and all(c.surface.kind != "knife" for c in state.contacts):
            stress = wear.hertz_stress(self.train, state, forces, mechanism.cam.width)
            columns["stress"] = stress / units["stress"].si
        if self.elastic:
            grid, error, force = self.response
            error = np.interp(state.phi, grid.phi, error)
            columns["x"] = self._lift(state.s[0] * self.train.output_scale + error)
            columns["x_error"] = self._lift(error)
            force = np.interp(state.phi, grid.phi, force) + self.preload
            columns["elastic_force"] = self._at_contact(state, force) / units["force"].si
        return columns

    def sweep_table(self) -> dict[str, Array]:
        sweep = self.sweep
        return {
            "rpm": sweep.speeds / _RPM,
            "max_error": self._lift(sweep.error),
            "min_force": (sweep.least + self.preload) / self.effort.si,
            "max_force": (sweep.most + self.preload) / self.effort.si,
        }

    def petrescu(self, state: State) -> dict[str, Array]:
        course = self._course
        return petrescu_table(
            self._dynamics, self.preload, course.base_radius, self.train.metre, course.survey, state
        )

    def judge_size(self, review: Review) -> dict[str, Any]:
        """Jamming and stress, which a larger cam can cure. Returns the rigid figures."""
        table, grid, units = self.table(self.survey), self.grid, self.units
        own = Review(grid, faults=review.faults, margins=review.margins)
        if self._dynamics.friction or self._dynamics.bush:
            grip = self.train.forces(self.survey, self.preload).grip
            own.judge("jam", 1e-3 - grip, lambda where: f"friction jams the follower {where}")
        figures: dict[str, Any] = {
            "rpm": self._dynamics.speed / _RPM,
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
        elif (limit := self._mechanism.limits.stress) and "stress" in table:
            own.judge(
                "stress",
                table["stress"] / limit - 1,
                lambda where: (
                    f"the contact stress passes its limit of {limit:g} "
                    f"{units['stress'].name} {where}, and reaches {figures['max_stress']:.0f}"
                ),
            )
        return figures

    def judge(self, review: Review) -> None:
        figures = review.figures["dynamics"] = self.judge_size(review)
        if self.train.form_closed:
            self._judge_flanks(review, figures)
        else:
            self._judge_spring(review, figures)
        if self.elastic:
            self._judge_elastic(self.elastic, review, figures)
        if self._dynamics.cam_mass and self._mechanism.follower.face != "flat":
            review.advice.append(
                "petrescu.csv treats the follower as the flat tappet of that model"
            )

    def _preload(self) -> float:
        dynamics = self._dynamics
        if dynamics.preload is not None or self.train.form_closed:
            return dynamics.preload or 0.0
        preload = spring.proposed_preload(self.grid, self._demand, dynamics.speed, dynamics.margin)
        if self.elastic:
            preload = max(preload, -(1 + dynamics.margin) * float(self.response.force.min()))
        return preload

    def _judge_flanks(self, review: Review, figures: dict[str, Any]) -> None:
        needed = self._demand.total(self._dynamics.speed, self.preload)
        loaded = np.flatnonzero(np.abs(needed) > 1e-7 * np.abs(needed).max())
        before = np.roll(loaded, 1) if self.grid.closed else np.append(loaded[:1], loaded[:-1])
        angles = []
        for a, b in zip(
            *(k[needed[before] * needed[loaded] < 0] for k in (before, loaded)), strict=True
        ):
            phi = self.grid.phi
            # Across an unloaded dwell, the other flank takes over as the dwell ends.
            share = needed[a] / (needed[a] - needed[b])
            angles.append(
                degrees(phi[a] + share * (phi[b] - phi[a]) if b == a + 1 else phi[max(b - 1, 0)])
            )
        figures["flank_changes"] = angles = sorted(round(angle, 2) for angle in angles)
        if angles:
            where = describe([(angle, angle) for angle in angles], 8)
            review.advice.append(f"the load changes flank {where}: any backlash knocks there")

    def _judge_spring(self, review: Review, figures: dict[str, Any]) -> None:
        dynamics, effort, demand = self._dynamics, self.effort, self._demand
        least = spring.least_preload(self.grid, demand, dynamics.speed) / effort.si
        drops = self._velocity_drops()
        jump = 0.0 if drops else spring.jump_speed(self.grid, demand, self.preload)
        figures |= {
            "min_preload": least,
            "preload": self.preload / effort.si,
            "jump_rpm": jump / _RPM if jump < inf else None,
        }
        if dynamics.preload is None:
            review.advice.append(
                f"a preload of {figures['preload']:.4g} {effort.name} is proposed, and used here: "
                f"it holds contact with a margin of {dynamics.margin:.0%}"
            )
        needed = demand.total(dynamics.speed, self.preload)
        if drops:
            message = (
                f"the follower leaves the cam {describe(drops)}, where its velocity drops at once"
            )
            review.fail("contact", message, drops)
        elif spans := self.grid.spans(-needed - 1e-9 * np.abs(needed).max()):
            review.fail(
                "contact",
                f"the follower leaves the cam {describe(spans)}: at {figures['rpm']:g} rpm it "
                f"needs a preload of {least:.6g} {effort.name}, and with {figures['preload']:g} it "
                f"jumps at {jump / _RPM:.0f} rpm; forces past separation are not valid",
                spans,
            )

    def _velocity_drops(self) -> tuple[Span, ...]:
        course = self._course
        before, after = course.grid.joints
        velocity = self.train.lifting * course.survey.s[1]
        falling = np.degrees(course.grid.phi[after[velocity[after] < velocity[before]]]).round(3)
        return tuple(span for span in jumps(course, 1) if span[0] in falling)

    def _judge_elastic(
        self, elastic: ElasticTrain, review: Review, figures: dict[str, Any]
    ) -> None:
        grid, error, force = self.response
        force = force + self.preload
        lost = () if self.train.form_closed else grid.spans(-force - 1e-9 * np.abs(force).max())
        first = None if self.train.form_closed else elastic.first_loss(self.sweep, self.preload)
        figures["elastic"] = {
            "natural_frequency": elastic.natural_frequency / tau,
            "max_error": float(self._lift(np.abs(error).max())),
            "min_force": float(force.min()) / self.effort.si,
            "max_force": float(force.max()) / self.effort.si,
            "jump_rpm": first and first / _RPM,
            "swept_to_rpm": float(self.sweep.speeds[-1]) / _RPM,
            "valid": not lost,
        }
        if lost:
            review.fail(
                "vibration",
                f"the vibrating train loses contact {describe(lost)}; the elastic results are not "
                "valid past that separation",
                lost,
            )

    def _lift(self, value: Array) -> Array:
        return np.degrees(value) if self._mechanism.angular else value / self.train.metre

    def _at_contact(self, state: State, force: Array) -> Array:
        """A force in the train as the normal force that it makes on the first surface."""
        lever = np.maximum(np.abs(state.contacts[0].lever), 1e-9) * self.train.metre
        return force * np.abs(state.virtual_s) * self.train.output_scale / lever


def _merged(first: Grid, second: Grid) -> Grid:
    phi = np.union1d(first.phi, second.phi)
    phi = phi[np.append(True, np.diff(phi) > 1e-11)]
    breaks = np.zeros(len(phi) - 1, dtype=bool)
    for grid in (first, second):
        breaks |= grid.breaks[
            np.clip(np.searchsorted(grid.phi, phi[:-1] + 2e-11) - 1, 0, len(grid.breaks) - 1)
        ]
    return Grid(phi, breaks, first.closed)
