"""Building the rig of a design: placing its cam, its follower and any second face."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from math import tau

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.faces import Face, Flat, Round, Shaped
from camcad.geometry.grid import Grid
from camcad.geometry.jet import Array, Jet
from camcad.geometry.plane import Pose
from camcad.kinematics import guides
from camcad.kinematics.assembly import rough_poses
from camcad.kinematics.chain import Chain, coordinate
from camcad.kinematics.group import Poses
from camcad.kinematics.rig import Rig, Surface
from camcad.model.linkage import GROUND, Drive, Linkage, Slider
from camcad.model.mechanism import Follower, Mechanism


def build_rig(mechanism: Mechanism) -> Rig:
    cam, follower = mechanism.cam, mechanism.follower
    linkage, rest = _assembled(mechanism)
    center = _center(mechanism, linkage)
    carrier = rest[cam.link or GROUND]
    if follower.guide:
        axis = complex(carrier.place(center)[0])
        linkage, surfaces = _add_guided(mechanism, linkage, axis)
    else:
        surfaces = [
            _on_link(layer, face, rest[face.link].local(carrier.place(center))[0])
            for layer, face in (("CAM", follower), ("CAM_2", mechanism.conjugate))
            if face and face.link
        ]
    if cam.kind == "internal":
        surfaces = [replace(surfaces[0], side=-1)]
    if cam.kind == "groove":
        surfaces.append(replace(surfaces[0], layer="CAM_OUTER", side=-1))
    rig = _add_cam(mechanism, linkage, center, surfaces)
    if follower.link and cam.base_radius is not None:
        center += _shift_to_base_radius(mechanism, rig, rest, center)
        rig = _add_cam(mechanism, linkage, center, surfaces)
    return rig


def _unused(name: str, taken: Collection[str]) -> str:
    return _unused(name + "_", taken) if name in taken else name


def _point_names(linkage: Linkage) -> set[str]:
    return {*linkage.ground, *(name for points in linkage.links.values() for name in points)}


def _free_drive(mechanism: Mechanism, linkage: Linkage) -> Drive | None:
    """The output; or, for a given cam, the follower's own link where that is sure to move."""
    link = mechanism.follower.link
    if mechanism.motion or not link or not linkage.output:
        return linkage.output
    slider = linkage.slider_of(link)
    if not (slider.guide == GROUND if slider else set(linkage.links[link]) & set(linkage.ground)):
        link = linkage.output.link
    return Drive(link, float(coordinate(linkage, link, rough_poses(linkage))[0]))


def _assembled(mechanism: Mechanism) -> tuple[Linkage, Poses]:
    """The linkage with its anchors fixed to the ground, and its poses at zero motion."""
    linkage = mechanism.linkage
    if not linkage.links:
        return linkage, {GROUND: Pose.fixed(0)}
    links = {link: dict(points) for link, points in linkage.links.items()}
    for name, (link, at) in linkage.anchors.items():
        links[link][name] = at
    pinned, free = replace(linkage, links=links), _free_drive(mechanism, linkage)
    chain = Chain(pinned, [drive.link for drive in (linkage.input, free) if drive])

    def follow(phi: Array, lift: Array) -> Poses:
        drives = {
            drive.link: Jet(value * drive.rate + drive.start)
            for drive, value in ((linkage.input, phi), (free, lift))
            if drive
        }
        return chain.follow(Grid.plain(phi), drives).poses

    motion, zero = mechanism.motion, np.zeros(1)
    first = motion.at(zero, 0)[0] if motion else zero
    try:
        home = rest = {link: pose.take(0) for link, pose in follow(zero, first).items()}
    except MechanismError:
        if motion:  # The same fault over the whole cycle tells the designer more.
            follow(motion.grid.phi, motion.at(motion.grid.phi, 0)[0])
        raise
    if first[0]:
        with suppress(MechanismError):
            path = follow(np.linspace(0, 1e-9, 65), np.linspace(first[0], 0, 65))
            rest = {link: pose.take(-1) for link, pose in path.items()}
    anchors = {n: complex(home[link].place(at)[0]) for n, (link, at) in linkage.anchors.items()}
    return replace(linkage, ground={**linkage.ground, **anchors}, anchors={}), rest


def _center(mechanism: Mechanism, linkage: Linkage) -> complex:
    center, link = mechanism.cam.center, mechanism.cam.link
    if isinstance(center, str):
        return (linkage.links[link] if link else linkage.ground)[center]
    return center


def _on_link(layer: str, follower: Follower, cam_center: complex) -> Surface:
    assert follower.link
    face: Face = Round(follower.center, guides.signed_radius(follower))
    if follower.face == "flat":
        first, second = follower.through
        direction = (second - first) / abs(second - first)
        face = Flat((first + second) / 2, direction, 1j * direction)
    elif follower.curve:
        face = Shaped(follower.curve)
    return Surface(
        layer, follower.link, face.facing(cam_center), follower.face, 1, _extent(follower)
    )


def _extent(follower: Follower) -> tuple[float, float] | None:
    if follower.face == "flat" and follower.arm:
        return 0.0, follower.arm
    if follower.face == "flat" and follower.width:
        return -follower.width / 2, follower.width / 2
    return (0.0, 1.0) if follower.curve else None


def _add_guided(
    mechanism: Mechanism, linkage: Linkage, axis: complex
) -> tuple[Linkage, list[Surface]]:
    cam, follower = mechanism.cam, mechanism.follower
    if cam.outline:
        reach = cam.outline.points.imag if cam.travel else np.abs(cam.outline.points)
        base = float(reach.min() if cam.kind == "internal" else reach.max())
        face, start = guides.place(follower, cam, axis, base, exact=False)
    elif cam.base_radius is None:
        face, start = guides.at_start_angle(follower, cam, axis)
        seen = (axis - follower.pivot) * np.exp(-1j * start)
        base = face.clearance(complex(seen))[0]
    else:
        base = cam.base_radius
        face, start = guides.place(follower, cam, axis, base)

    link, names = _unused("follower", linkage.links), _point_names(linkage)
    tip, pivot = _unused("tip", names), _unused("pivot", names)
    if follower.guide == "translating":
        line = complex(follower.offset + (0 if cam.link else axis.real), axis.imag)
        points = {tip: 0j}
        linkage = replace(linkage, sliders=(*linkage.sliders, Slider(link, GROUND, line, 1j)))
    else:
        points = {pivot: 0j, tip: complex(follower.arm)}
        linkage = replace(linkage, ground={**linkage.ground, pivot: follower.pivot})
    output = Drive(link, start, guides.lift_direction(follower))
    linkage = replace(linkage, links={**linkage.links, link: points}, output=output)

    surfaces = [Surface("CAM", link, face, follower.face, 1, _extent(follower))]
    if (second := mechanism.conjugate) and (motion := mechanism.motion):
        lifts = motion.at(motion.grid.phi, 0)[0]
        lift = motion.grid.highest(lifts).value + motion.grid.lowest(lifts).value
        opposite = guides.conjugate_face(second, follower, cam, axis, start, base, lift)
        surfaces.append(Surface("CAM_2", link, opposite, second.face, 1, _extent(second)))
    return linkage, surfaces


def _add_cam(
    mechanism: Mechanism, linkage: Linkage, center: complex, surfaces: list[Surface]
) -> Rig:
    cam, link, drive = mechanism.cam, mechanism.cam.link, linkage.input
    if not link or not drive:
        link, axis = _unused("cam", linkage.links), _unused("axis", _point_names(linkage))
        turning = 1.0 if cam.rotation == "ccw" else -1.0
        linkage = replace(linkage, links={link: {axis: 0j}, **linkage.links})
        if cam.travel is None:
            drive = Drive(link, 0.0, turning)
            linkage = replace(linkage, ground={**linkage.ground, axis: center})
        else:
            # A linear cam runs the way that the top of a turning one would.
            drive = Drive(link, 0.0, -turning * cam.travel / tau)
            linkage = replace(linkage, sliders=(*linkage.sliders, Slider(link, GROUND, center, 1)))
        center = 0j
    free = _free_drive(mechanism, linkage)
    assert linkage.output and free
    return Rig(linkage, link, center, drive, linkage.output, free, tuple(surfaces))


def _shift_to_base_radius(mechanism: Mechanism, rig: Rig, rest: Poses, center: complex) -> complex:
    """A linkage fixes where its face stands, so the cam's centre moves along the normal."""
    cam, surface = mechanism.cam, rig.surfaces[0]
    assert cam.base_radius is not None
    carrier, link = rest[cam.link or GROUND], rest[surface.link]
    poses = rest if cam.link else {**rest, rig.cam_link: Pose.fixed(0, center)}
    normal = surface.face.clearance(complex(link.local(carrier.place(center))[0]))[1]
    outward = 1j if cam.travel else complex(normal * link.turn[0] / carrier.turn[0])
    return outward * (rig.base_radius(poses) - cam.base_radius)
