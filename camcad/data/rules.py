"""The rules that span several blocks of a mechanism file."""

from camcad import bounds
from camcad.data.schema import Reader, Record
from camcad.model.linkage import Linkage
from camcad.model.mechanism import Cam, Follower


def check_step(top: Record, span: float, reader: Reader) -> float:
    """The step, made to divide the cycle exactly."""
    step, place = top.get("step", 0.1), top.at("step")
    count = span / step
    if count > bounds.POSITIONS + 0.5:
        least = span / bounds.POSITIONS
        message = (
            f"a step of {step:g}° makes over {bounds.POSITIONS:,} positions; use {least:g} or more"
        )
        raise reader.refuse(place, message)
    whole = max(3, round(count))
    if abs(count - whole) > 1e-5 * whole**0.5 and "step" in top:
        message = f"a step of {step:g}° does not divide {span:g}°; the nearest is {span:g}/{whole}"
        raise reader.refuse(place, message)
    return span / whole


def check_drawing(top: Record, span: float, reader: Reader) -> float | None:
    drawing = top.section("drawing")
    every = drawing.get("positions", 10.0)
    if every in ("none", 0):
        return None
    if span / every > bounds.DRAWN_POSITIONS + 0.5:
        message = f"at most {bounds.DRAWN_POSITIONS:,} follower positions can be drawn"
        raise reader.refuse(drawing.at("positions"), message)
    return float(every)


def check_parts(
    top: Record, cam: Cam, follower: Follower, linkage: Linkage, reader: Reader
) -> None:
    """Whether this cam, this follower and this linkage go together."""
    cams, followers = top.section("cam"), top.section("follower")
    linkages, limits = top.section("linkage"), top.section("limits")
    analysis = "outline" in cams.given

    if cam.link and not linkage.input:
        reader.note(cams.at("link"), "a cam on a link needs linkage.input, the link that turns")
    if "link" not in cams.given:
        linkages.forbid(reader, ["input"], "a cam on a fixed axis; cam.link puts it on a link")
    if follower.link and not linkage.output:
        reader.note(linkages.place, "linkage needs 'output', the link whose motion is meant")
    if follower.link and follower.link == cam.link:
        reader.note(followers.at("link"), "the cam and the follower must be on different links")
    if follower.guide:
        linkages.forbid(
            reader, ["output"], f"a {follower.guide} follower, which is the output itself"
        )
        limits.forbid(reader, ["transmission_angle"], "a follower with no linkage")
        if linkage.links and not cam.link:
            reader.note(linkages.place, "nothing uses the linkage; give follower.link or cam.link")
    if follower.guide and not analysis:
        if "start_angle" in followers.given:
            cams.forbid(reader, ["base_radius"], "a follower whose start_angle already sets it")
        elif "base_radius" not in cams.given:
            reader.note(cams.place, "cam needs 'base_radius': a length, or auto")
    if follower.auto and not (cam.auto_size and cam.travel is None and not cam.link):
        message = "auto here needs cam.base_radius: auto, and a cam that turns on a fixed axis"
        reader.note(followers.at(min(follower.auto)), message)

    if cam.kind != "disc" and follower.face not in (
        "roller",
        "arc",
        *["knife"] * (cam.kind == "internal"),
    ):
        reader.note(
            followers.at("face"),
            f"a {follower.face} face cannot run in a {cam.kind} cam; use a roller",
        )
    if cam.travel and follower.face not in ("roller", "arc", "knife"):
        reader.note(
            followers.at("face"), f"a {follower.face} face cannot follow a linear cam; use a roller"
        )
    if cam.kind == "groove" and analysis:
        reader.note(
            cams.at("kind"),
            "analyse one flank of a groove: the inner as disc, the outer as internal",
        )
    if analysis or cam.kind != "disc" or cam.cover or cam.travel:
        top.forbid(reader, ["conjugate"], "any but a turning disc cam that is being designed")
    if follower.auto:
        top.forbid(
            reader,
            ["conjugate"] * bool(follower.auto - {"offset"}),
            "a follower with an auto arm or pivot",
        )
    if cam.kind == "internal":
        limits.forbid(reader, ["convex"] * bool(limits.get("convex")), "an internal cam")
    has_stress = "dynamics" in top.given and "width" in cams.given and follower.face != "knife"
    if "stress" in limits.given and not has_stress:
        message = "a stress limit needs dynamics, cam.width, and a face that is not a knife"
        reader.note(limits.at("stress"), message)


def check_direction(top: Record, reader: Reader) -> None:
    """A file gives the motion or the cam's outline, and asks for the other."""
    analysis = "outline" in top.section("cam").given
    if analysis and "motion" in top.given:
        reader.note(
            top.at("motion"),
            "give motion (to design a cam) or cam.outline (to analyse one), not both",
        )
    if not analysis and "motion" not in top.given:
        reader.note(
            top.place, "the file needs 'motion' (to design a cam) or 'cam.outline' (to analyse one)"
        )
