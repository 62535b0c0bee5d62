"""From a mechanism file, or a dict of the same shape, to a Mechanism."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from camcad import bounds
from camcad.data import rules
from camcad.data.cam import build_cam
from camcad.data.document import Node, canonical, from_python, overridden, parse
from camcad.data.dynamics import build_dynamics
from camcad.data.follower import build_conjugate, build_follower
from camcad.data.keys import MECHANISM, UNITS
from camcad.data.linkage import build_linkage
from camcad.data.machining import build_machining
from camcad.data.motion import build_motion
from camcad.data.parameters import read_parameters
from camcad.data.schema import SIZE, Mistaken, Reader, Record
from camcad.data.sheet import build_sheet
from camcad.data.text import read_text
from camcad.errors import InputError, MechanismError, suggestion
from camcad.model.linkage import Linkage
from camcad.model.mechanism import Limits, Mechanism, Source

_MOST_MISTAKES = 30


def load(
    source: str | os.PathLike[str] | Mapping[str, Any], settings: Mapping[str, Any] | None = None
) -> Mechanism:
    """Read a mechanism from a YAML file, or from a dict with the same keys.

    `settings` replace values by dotted key, as `--set` does. Raises InputError, with a line for
    each mistake.
    """
    if isinstance(source, Mapping):
        label, stem, folder = "mechanism", "cam", Path()
        root = from_python(source, label)
    else:
        path = Path(source)
        label, stem, folder = str(path), path.stem, path.parent
        root = parse(read_text(path, bounds.FILE_BYTES), label)
    if not root.entries:
        raise InputError(
            f"{label}:1: expected keys such as cam, follower and motion; try `camcad new`"
        )
    root = replace(root, place=label)
    for key, value in (settings or {}).items():
        root = _with_setting(root, key, value, f"{label}: setting {key}")
    reader = Reader(folder)
    with np.errstate(all="ignore"), reader.collecting(label):
        mechanism = _build(_read(root, reader), Source(label, stem), reader)
        if not reader.mistakes:
            return mechanism
    mistakes = sorted(dict.fromkeys(reader.mistakes), key=lambda text: _line(text, label))
    more = [f"{label}: and {len(mistakes) - _MOST_MISTAKES} more"] * (
        len(mistakes) > _MOST_MISTAKES
    )
    raise InputError("\n".join(mistakes[:_MOST_MISTAKES] + more))


def _line(mistake: str, label: str) -> int:
    found = re.match(r":(\d+):", mistake.removeprefix(label))
    return int(found[1]) if found else 10**9


def _with_setting(root: Node, key: str, value: Any, place: str) -> Node:
    keys = key.split(".")
    if len(keys) > bounds.NESTING:
        raise InputError(f"{place}: the key is nested too deeply")
    if canonical(keys[0]) == "parameters" and len(keys) == 2:
        known = [str(name.value) for name, _ in (root.find("parameters") or Node(None, "")).entries]
        if keys[1].strip() not in known:
            raise InputError(
                f"{place}: unknown parameter '{keys[1]}'; {suggestion(keys[1], known)}"
            )
    structured = isinstance(value, str) and value.lstrip().startswith(("[", "{"))
    if structured and canonical(keys[0]) not in ("name", "notes"):
        return overridden(root, keys, parse(value, place, numbered=False))
    return overridden(root, keys, from_python(value, place))


def _read(root: Node, reader: Reader) -> Record:
    """Units and parameters come first, since every other number may depend on them."""
    if units := root.find("units"):
        with suppress(MechanismError):
            reader.units = UNITS.read(units, "units", reader)
    if parameters := root.find("parameters"):
        with reader.collecting(parameters.place, "parameters: "):
            read_parameters(parameters, reader)
    if travel := root.find("cam", "travel"):
        with suppress(MechanismError, Mistaken):
            reader.travel = SIZE.read(travel, "cam.travel", reader)
    reader.lift = _lift_dimension(root)
    emptied = tuple(
        (key, Node(None, value.place) if value is parameters else value)
        for key, value in root.entries
    )
    return MECHANISM.read(replace(root, value=emptied), "", reader)


def _lift_dimension(root: Node) -> str:
    if guide := root.find("follower", "guide"):
        kind = canonical(str(guide.value))
        return {"oscillating": "angle", "translating": "length"}.get(kind, "any")
    output, sliders = root.find("linkage", "output", "link"), root.find("linkage", "sliders")
    entries = sliders.value if sliders and isinstance(sliders.value, list) else []
    links = [link.value for entry in entries if (link := entry.find("link"))]
    return "length" if output and output.value in links else "angle"


def _build(top: Record, source: Source, reader: Reader) -> Mechanism:
    """Each part is built by itself, so that one part's mistake does not hide another's."""
    parts: dict[str, Any] = {"conjugate": None, "motion": None, "dynamics": None}
    linkage = None if "linkage" in top.given else Linkage()
    if "linkage" in top:
        with reader.collecting(top.at("linkage")):
            linkage = build_linkage(top["linkage"], reader)
    cam = build_cam(top.section("cam"), linkage, reader)
    rules.check_direction(top, reader)
    if "motion" in top and top.section("cam").keys() >= top.section("cam").given.keys() & {"swing"}:
        with reader.collecting(top.at("motion")):
            parts["motion"] = build_motion(top["motion"], cam, reader)
    with reader.collecting(top.place):
        parts["step"] = rules.check_step(top, cam.span, reader)
    with reader.collecting(top.place):
        parts["positions_every"] = rules.check_drawing(top, cam.span, reader)
    for key, build in (("machining", build_machining), ("sheet", build_sheet)):
        with reader.collecting(top.at(key)):
            parts[key] = build(top.section(key), reader)

    top.require(reader, "follower")
    follower = build_follower(top["follower"], linkage, reader)
    if linkage is None:
        raise Mistaken
    rules.check_parts(top, cam, follower, linkage, reader)
    if "conjugate" in top:
        with reader.collecting(top.at("conjugate")):
            parts["conjugate"] = build_conjugate(top["conjugate"], follower, linkage, reader)
    if "dynamics" in top:
        with reader.collecting(top.at("dynamics")):
            parts["dynamics"] = build_dynamics(top["dynamics"], cam, follower, linkage, reader)
    if reader.mistakes:
        raise Mistaken
    return Mechanism(
        name=top.get("name") or source.stem,
        units=reader.units,
        source=replace(source, places=reader.places, data_files=tuple(reader.data_files)),
        cam=cam,
        follower=follower,
        linkage=linkage,
        limits=Limits(**top.section("limits")),
        method="exact" if follower.curve else top.get("method", "characteristic"),
        tolerance=top.get("tolerance", 0.001 if reader.units == "mm" else 0.001 / 25.4),
        notes=top.get("notes", ""),
        warnings=tuple(dict.fromkeys(reader.warnings)),
        **parts,
    )
