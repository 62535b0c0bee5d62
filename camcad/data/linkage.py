"""The `linkage` block."""

from cmath import rect
from collections.abc import Collection
from math import radians

from camcad import bounds
from camcad.data.schema import (
    ANGLE,
    POINT,
    ROTATION,
    Either,
    ListOf,
    Mistaken,
    Named,
    Number,
    Reader,
    Record,
    Section,
    Text,
)
from camcad.errors import suggestion
from camcad.model.linkage import GROUND, Drive, Linkage, Slider

_ANCHOR = Section(
    {
        "link": (Text(), "The link whose point marks the place."),
        "at": (POINT, "The point, in that link's coordinates."),
    }
)
_SLIDER = Section(
    {
        "link": (Text(), "The link that slides."),
        "guide": (Text(), "The link that it slides on; by default the ground."),
        "through": (Either(Text(), POINT), "A point of the line, in the guide's coordinates."),
        "angle": (ANGLE, "The line's direction, in the guide's coordinates."),
    }
)
LINKAGE = Section(
    {
        "ground": (Named(Either(_ANCHOR, POINT)), "Fixed points by name."),
        "links": (Named(Named(POINT)), "Each link's points. A name used twice is a pin."),
        "sliders": (ListOf(_SLIDER, most=bounds.LINKS), "Links that slide along a line."),
        "near": (Named(POINT), "Rough places of moving points at phi = 0."),
        "output": (
            Section(
                {
                    "link": (Text(), "The link that obeys the motion."),
                    "start": (Number("lift"), "Its angle, or a slider's travel, at zero motion."),
                }
            ),
            "Where the motion is measured.",
        ),
        "input": (
            Section(
                {
                    "link": (Text(), "The link that turns by phi."),
                    "start": (ANGLE, "Its angle at phi = 0."),
                    "rotation": (ROTATION, "The way it turns."),
                }
            ),
            "What drives a cam that rides on a link.",
        ),
    }
)


def named(record: Record, key: str, known: Collection[str], what: str, reader: Reader) -> str:
    """The name under `key`, which must be one of `known`."""
    record.require(reader, key)
    if record[key] not in known:
        message = f"unknown {what} '{record[key]}'; {suggestion(record[key], known)}"
        raise reader.refuse(record.at(key), f"{record.path}.{key}: {message}")
    return str(record[key])


def build_linkage(record: Record, reader: Reader) -> Linkage:
    record.require(reader, "links")
    links, ground, near = record["links"], record.section("ground"), record.section("near")
    if any(len(r) < len(r.given) for r in (record, links, ground, near, *links.values())):
        raise Mistaken
    if GROUND in links or not 0 < len(links) <= bounds.LINKS:
        message = f"a linkage has 1 to {bounds.LINKS} links, and none is named '{GROUND}'"
        raise reader.refuse(record.at("links"), message)
    known, anchors, sliders = len(reader.mistakes), {}, []
    fixed = {name: at for name, at in ground.items() if isinstance(at, complex)}
    for name, anchor in ground.items():
        if isinstance(anchor, Record):
            with reader.collecting(anchor.place):
                anchor.require(reader, "at")
                anchors[name] = named(anchor, "link", links, "link", reader), anchor["at"]
    for slider in record.get("sliders", []):
        with reader.collecting(slider.place):
            sliders.append(_slider(slider, links, fixed, reader))
    points = [name for link in links.values() for name in link]
    for name in near:
        if name not in points:
            reader.note(
                near.at(name), f"unknown point '{name}' in near; {suggestion(name, points)}"
            )
    sliding, drives = {slider.link for slider in sliders}, {}
    for key in ("input", "output"):
        if key in record:
            with reader.collecting(record.at(key)):
                drives[key] = _drive(record[key], key, links, sliding, reader)
    wanted = len(record.get("sliders", [])) + len(record.pick("input", "output")) + len(ground)
    if (
        len(reader.mistakes) > known
        or len(sliders) + len(drives) + len(anchors) + len(fixed) < wanted
    ):
        raise Mistaken
    if len({drive.link for drive in drives.values()}) < len(drives):
        raise reader.refuse(record.at("output"), "the input and the output must be different links")
    points_of = {link: dict(own) for link, own in links.items()}
    return Linkage(fixed, points_of, tuple(sliders), dict(near), anchors, **drives)


def _slider(record: Record, links: Record, ground: dict[str, complex], reader: Reader) -> Slider:
    link = named(record, "link", links, "link", reader)
    others = [GROUND, *(name for name in links if name != link)]
    guide = named(record, "guide", others, "guide", reader) if "guide" in record else GROUND
    through, points = record.get("through", 0j), links.get(guide, ground)
    if isinstance(through, str):
        through = points[named(record, "through", points, f"point of {guide}", reader)]
    return Slider(link, guide, through, rect(1, radians(record.get("angle", 0))))


def _drive(record: Record, key: str, links: Record, sliding: set[str], reader: Reader) -> Drive:
    link, start = named(record, "link", links, "link", reader), record.get("start", 0.0)
    if link in sliding and key == "input":
        raise reader.refuse(record.at("link"), f"the input must turn, but {link} is a slider")
    rate = -1.0 if record.get("rotation") == "cw" else 1.0
    return Drive(link, start if link in sliding else radians(start), rate)
