"""From the cam to the motion: loop closure and tangency, solved together."""

from dataclasses import replace
from math import pi, radians, tau

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.grid import Grid, describe, subdivided
from camcad.geometry.jet import Array, Jet
from camcad.geometry.outline import Outline
from camcad.kinematics.chain import Track, coordinate
from camcad.kinematics.group import Poses
from camcad.kinematics.rig import Rig
from camcad.motion.piecewise import HAIR
from camcad.profile.settle import settle
from camcad.profile.state import Contact, Course, State, transmission
from camcad.profile.tangency import Toucher

_SPACING = radians(0.25)
_THIN = radians(1e-4)
"""An interval this short in which the contact still changes is taken as a break."""


class Analysis(Course):
    """With `from_least`, s counts from its least value; otherwise from the output's start."""

    def __init__(
        self, rig: Rig, outline: Outline, span: float, closed: bool, from_least: bool
    ) -> None:
        self.rig, self.surface = rig, rig.surfaces[0]
        self.outline = outline if self.surface.side > 0 else outline.reversed()
        self._size = float(np.abs(outline.points).max())
        self._reach = self._size if rig.linkage.slider_of(rig.free.link) else 1.0
        self._chain = rig.chain()
        self._toucher = Toucher(rig, self.outline, self._size)
        phi = np.linspace(0, span, max(96, round(span / _SPACING)) + 1)
        phi[0], phi[-1] = HAIR, span - HAIR
        self.grid = Grid.plain(phi, closed)

        self._free, self._zero = Jet(0 * phi, 0 * phi), 0.0
        self._rough_s: Array | None = None
        self._last: State | None = None
        self._track = self._chain.follow(self.grid, rig.drives(Jet(phi), Jet(0 * phi)))
        self._away = self._direction_away()
        self._survey(phi)
        lowest = self.grid.lowest(self.survey.s[0])
        if from_least:
            self._zero = lowest.value
            self.survey = replace(self.survey, s=self.survey.s - lowest.value)
        contact = self.survey.contacts[0]
        self.sense = 1 if np.sum((contact.point[0].conj() * contact.point[1]).imag) > 0 else -1
        self.base_radius = self._least_clearance()

    def at(self, phi: Array, order: int = 3) -> State:
        # The profile and each table ask for the same steps, and a solve is costly.
        last = self._last
        if last is None or last.s.order < order or not np.array_equal(last.phi, phi):
            last = self._last = self._solve(phi, order)[0]
        return last

    def _survey(self, phi: Array) -> None:
        """Close in on every angle at which the contact changes piece or leaps."""
        for rounds_left in range(6, -1, -1):
            self.survey, piece, free = self._solve(phi, 3)
            self._free, self._rough_s = free, self.survey.s[0]
            self._track = Track(phi, self.survey.poses, self._chain.guessed)
            leaps, sharp = self._changes(piece)
            wide = np.diff(phi) > _THIN
            self.grid = Grid(phi, leaps & ~wide, self.grid.closed)
            todo = (leaps | sharp) & wide
            if not rounds_left or not 0 < todo.sum() < 20_000:
                return
            phi = subdivided(phi, todo, 16 if todo.sum() < 200 else 4)

    def _changes(self, piece: Array) -> tuple[Array, Array]:
        contact, step = self.survey.contacts[0], np.diff(self.survey.phi)
        leaps = piece[1:] != piece[:-1]
        for path, scale in ((contact.point, self._size), (contact.normal, 1.0)):
            expected = (path[1][1:] + path[1][:-1]) / 2 * step
            allowed = 0.25 * np.abs(expected) + 1e-4 * scale
            leaps |= np.abs(np.diff(path[0]) - expected) > allowed
        return leaps, np.abs(np.diff(contact.normal[0])) > radians(1.5)

    def _direction_away(self) -> float:
        near, zero = self._track.near(self.grid.phi[:1]), np.zeros(1)

        def clearance(free: float) -> float:
            poses = self._chain.solve(self.rig.drives(Jet(zero), Jet(zero + free)), near)
            return self.rig.base_radius({link: pose.take(0) for link, pose in poses.items()})

        return self.surface.side * (1.0 if clearance(1e-4) > clearance(-1e-4) else -1.0)

    def _least_clearance(self) -> float:
        s = self.survey.s[0]
        ends = (self.grid.lowest(s).angle, self.grid.highest(s).angle)
        phi = np.radians(ends)
        drives = self.rig.drives(Jet(phi), Jet(self._expected(phi)))
        poses = self._chain.solve(drives, self._track.near(phi))
        return min(
            self.rig.base_radius({link: pose.take(k) for link, pose in poses.items()})
            for k in range(2)
        )

    def _expected(self, phi: Array) -> Array:
        """The free drive between the surveyed angles, by cubics."""
        known, (value, rate) = self._track.phi, self._free.terms[:2]
        k = np.clip(np.searchsorted(known, phi) - 1, 0, len(known) - 2)
        width, change = known[k + 1] - known[k], value[k + 1] - value[k]
        t = np.clip((phi - known[k]) / width, 0, 1)
        bow = (1 - t) * (rate[k] * width - change) - t * (rate[k + 1] * width - change)
        most = 1e-3 * self._reach  # Beside a fall, the rates say nothing of the interval.
        return value[k] + t * change + t * (1 - t) * np.clip(bow, -most, most)

    def _solve(self, phi: Array, order: int) -> tuple[State, Array, Jet]:
        rig, surface, count = self.rig, self.surface, len(phi)
        start = self._expected(phi)
        near, cam = self._track.near(phi), self.outline.polyline
        rest = settle(rig, self._chain, surface, cam, phi, start, near, self._away, 1e-6)
        self._require(
            phi,
            rest.free,
            "the follower finds no rest on the cam",
            "check where its guide or `near` puts it, and the outline's units",
        )
        poses, piece, along, parameter = self._toucher.touch(phi, order, rest)
        self._require(
            phi,
            sum(poses[surface.link].turn.terms) + along[0],
            "the follower jams or falls",
            "the outline there runs along the follower's own path",
        )

        free = self._value(rig.free.link, poses, rig.free.start + rig.free.rate * rest.free)
        free = (free - rig.free.start) / rig.free.rate
        virtual = self._chain.solve(rig.drives(Jet(phi, 0.0), Jet(free[0], 1.0)), poses)
        point, normal = self.outline.at(piece, along.truncated(order - 1))
        contact = Contact(
            surface,
            point.filled(count),
            normal.filled(count),
            parameter[0],
            *self.outline.bend(piece, along[0]),
            *transmission(rig, surface, virtual, point[0], normal[0]),
        )
        virtual_s = coordinate(rig.linkage, rig.output.link, virtual)[1] / rig.output.rate
        state = State.of(rig, phi, self._output(phi, poses), poses, virtual, virtual_s, (contact,))
        return state, piece, free

    def _value(self, link: str, poses: Poses, roughly: Array) -> Jet:
        """A link's coordinate; for an angle, the turn of it that is nearest to `roughly`."""
        value = coordinate(self.rig.linkage, link, poses).filled(len(roughly))
        if self.rig.linkage.slider_of(link):
            return value
        return value + tau * np.round((roughly - value[0]) / tau)

    def _output(self, phi: Array, poses: Poses) -> Jet:
        output = self.rig.output
        if self._rough_s is None:
            angle = coordinate(self.rig.linkage, output.link, poses).filled(len(phi))[0]
            roughly = output.start + np.unwrap((angle - output.start + pi) % tau - pi)
        else:
            roughly = output.start + output.rate * np.interp(phi, self._track.phi, self._rough_s)
        return (self._value(output.link, poses, roughly) - output.start) / output.rate - self._zero

    def _require(self, phi: Array, values: Array, what: str, why: str) -> None:
        lost = np.broadcast_to(~np.isfinite(values), phi.shape)
        if lost.any():
            spans = Grid.plain(phi).spans(lost)
            raise MechanismError(f"{what} {describe(spans)}; {why}", "cam.outline")
