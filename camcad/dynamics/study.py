"""A design at speed: its preload, its response and its tables, in the file's units."""

from functools import cached_property
from math import pi

import numpy as np

from camcad.dynamics import spring, wear
from camcad.dynamics.elastic import ElasticTrain, Response, Sweep
from camcad.dynamics.petrescu import petrescu_table
from camcad.dynamics.rigid import Train
from camcad.geometry.grid import Grid
from camcad.geometry.jet import Array
from camcad.model.dynamics import UNITS
from camcad.model.mechanism import Mechanism
from camcad.profile.state import Course, State

RPM = pi / 30


class Study:
    """`grid` and `survey` are the course's, made finer wherever the working load changes."""

    def __init__(self, mechanism: Mechanism, course: Course) -> None:
        self.mechanism, self.course = mechanism, course
        self.train = Train.of(mechanism, course)
        self.units = UNITS[mechanism.units]
        self.effort = self.units["moment" if mechanism.angular else "force"]
        dynamics = self.dynamics = self.train.dynamics
        self.grid, self.survey = course.grid, course.survey
        if dynamics.load:
            self.grid = _merged(course.grid, dynamics.load.grid)
            self.survey = course.at(self.grid.phi)
        self.demand = self.train.demand(self.survey)
        self.elastic = ElasticTrain(self.train, course.survey) if dynamics.stiffness else None
        self.preload = self._preload()

    @cached_property
    def response(self) -> Response:
        assert self.elastic
        return self.elastic.response(self.dynamics.speed)

    @cached_property
    def sweep(self) -> Sweep:
        """Up to twice the running speed, or past the rigid jump speed if that is not far off."""
        assert self.elastic
        speed, jump = self.dynamics.speed, spring.jump_speed(self.grid, self.demand, self.preload)
        return self.elastic.sweep(max(2 * speed, min(1.1 * jump, 4 * speed)))

    def table(self, state: State) -> dict[str, Array]:
        """The columns of dynamics.csv."""
        units, mechanism = self.units, self.mechanism
        forces = self.train.forces(state, self.preload)
        columns = {
            "contact_force": forces.contact / units["force"].si,
            "torque": forces.torque / units["moment"].si,
            "power": forces.torque * self.dynamics.speed / units["power"].si,
            "spring_force": forces.spring / self.effort.si,
            "load": self.train.load(state.phi) / self.effort.si,
        }
        if self.train.form_closed:
            columns["flank"] = forces.surface + 1.0
        kind, speed = wear.rubbing(self.train, state, forces)
        if kind == "roller":
            columns["roller_rpm"] = speed / RPM
        else:
            columns["sliding_speed"] = speed / units["speed"].si
        if mechanism.cam.width and all(c.surface.kind != "knife" for c in state.contacts):
            stress = wear.hertz_stress(self.train, state, forces, mechanism.cam.width)
            columns["stress"] = stress / units["stress"].si
        if self.elastic:
            grid, error, force = self.response
            error = np.interp(state.phi, grid.phi, error)
            columns["x"] = self.lift(state.s[0] * self.train.output_scale + error)
            columns["x_error"] = self.lift(error)
            force = np.interp(state.phi, grid.phi, force) + self.preload
            columns["elastic_force"] = self._at_contact(state, force) / units["force"].si
        return columns

    def sweep_table(self) -> dict[str, Array]:
        sweep = self.sweep
        return {
            "rpm": sweep.speeds / RPM,
            "max_error": self.lift(sweep.error),
            "min_force": (sweep.least + self.preload) / self.effort.si,
            "max_force": (sweep.most + self.preload) / self.effort.si,
        }

    def petrescu(self, state: State) -> dict[str, Array]:
        course = self.course
        return petrescu_table(
            self.dynamics, self.preload, course.base_radius, self.train.metre, course.survey, state
        )

    def _preload(self) -> float:
        dynamics = self.dynamics
        if dynamics.preload is not None or self.train.form_closed:
            return dynamics.preload or 0.0
        preload = spring.proposed_preload(self.grid, self.demand, dynamics.speed, dynamics.margin)
        if self.elastic:
            preload = max(preload, -(1 + dynamics.margin) * float(self.response.force.min()))
        return preload

    def lift(self, value: Array) -> Array:
        """An SI displacement in the motion's units."""
        return np.degrees(value) if self.mechanism.angular else value / self.train.metre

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
