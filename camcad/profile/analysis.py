"""From the cam to the motion: loop closure and tangency, solved together."""

from collections.abc import Sequence
from dataclasses import replace
from math import pi, radians, tau

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.faces import Flat, Round
from camcad.geometry.grid import Grid, describe, subdivided
from camcad.geometry.jet import Array, Jet, arg
from camcad.geometry.outline import Outline
from camcad.kinematics.chain import Chain, Track, coordinate
from camcad.kinematics.group import Poses, Tangency
from camcad.kinematics.rig import Rig
from camcad.motion.piecewise import HAIR
from camcad.profile.settle import settle
from camcad.profile.state import Contact, Course, State, transmission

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
        self._chain = rig.chain()
        self._joined = Chain(rig.linkage, [rig.input.link], (rig.cam_link, self.surface.link))
        phi = np.linspace(0, span, max(96, round(span / _SPACING)) + 1)
        phi[0], phi[-1] = HAIR, span - HAIR
        self.grid = Grid(phi, np.zeros(len(phi) - 1, dtype=bool), closed)

        self._free, self._zero = 0 * phi, 0.0
        self._rough_s: Array | None = None
        self._last: State | None = None
        self._track = self._chain.follow(self.grid, rig.drives(Jet(phi), Jet(self._free)))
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
        poses = self.at(np.sort(np.radians(ends)), 2).poses
        return min(
            self.rig.base_radius({link: pose.take(k) for link, pose in poses.items()})
            for k in range(2)
        )

    def _solve(self, phi: Array, order: int) -> tuple[State, Array, Array]:
        rig, surface, count = self.rig, self.surface, len(phi)
        start = np.interp(phi, self._track.phi, self._free)
        near, cam = self._track.near(phi), self.outline.polyline
        rest = settle(rig, self._chain, surface, cam, phi, start, near, self._away, 1e-8)
        self._require(
            phi,
            rest.free,
            "the follower finds no rest on the cam",
            "check where its guide or `near` puts it, and the outline's units",
        )
        resting = self._chain.solve(rig.drives(Jet(phi), Jet(rest.free)), rest.near)
        piece, u = self.outline.locate(rest.hit, avoid_lines=isinstance(surface.face, Flat))
        poses, piece, along, parameter = self._tangent(
            phi, order, resting, piece, u, rest.parameter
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
        return state, piece, free[0]

    def _tangent(
        self, phi: Array, order: int, near: Poses, piece: Array, u: Array, parameter: Array
    ) -> tuple[Poses, Array, Jet, Jet]:
        """Newton-Raphson on the loops and the contact, moving on to the next piece if need be."""
        rig, outline, face = self.rig, self.outline, self.surface.face

        def residuals(poses: Poses, unknowns: Sequence[Jet]) -> list[Jet]:
            cam, link = rig.cam_pose(poses), poses[self.surface.link]
            point, normal = outline.at(piece, unknowns[0])
            own_point, own_normal = face.at(unknowns[1])
            miss = (
                cam.origin + cam.turn * point - link.origin - link.turn * own_point
            ) / self._size
            return [
                miss.real,
                miss.imag,
                arg(cam.turn * normal * (link.turn * own_normal).conjugate()),
            ]

        stride = np.array([0.5, self._size if isinstance(face, Flat) else 0.5])
        drives = {rig.input.link: Jet.variable(phi, order) * rig.input.rate + rig.input.start}
        for attempt in range(3):
            tangency = Tangency(np.array([u, parameter]), stride, residuals)
            poses, (along, own) = self._joined.touch(drives, near, tangency)
            step = (along[0] > 1 + 1e-9).astype(int) - (along[0] < -1e-9)
            following = (piece + step) % len(outline.pieces)
            if isinstance(face, Flat):
                step[outline.is_line[following]] = 0
            elif isinstance(face, Round) and not face.radius:
                step[outline.is_corner[following]] = 0
            if attempt == 2 or not step.any():
                break
            piece = np.where(step != 0, following, piece)
            u = np.where(step > 0, 1e-9, np.where(step < 0, 1 - 1e-9, u))
        self._require(
            phi,
            sum(poses[self.surface.link].turn.terms) + along[0],
            "the follower jams or falls",
            "the outline there runs along the follower's own path",
        )
        return poses, piece, along, own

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
            spans = Grid(phi, np.zeros(len(phi) - 1, dtype=bool), False).spans(lost)
            raise MechanismError(f"{what} {describe(spans)}; {why}", "cam.outline")
