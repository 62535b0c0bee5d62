"""A design's verdict and figures in words, with their units, for the page and the pictures."""

import re
from math import floor, log10
from typing import Any, NamedTuple

from camcad.solution import Solution
from camcad.writers.figures import FACE_NAMES, TOPICS
from camcad.writers.review.svg import printable


class Shown(NamedTuple):
    """`remark` gives the angle or the limit. A `headline` figure stands beside the verdict."""

    label: str
    value: str
    unit: str
    remark: str
    headline: bool
    failing: bool


_HEADLINES = (
    "base_radius",
    "stroke",
    "max_pressure_angle",
    "min_curvature_radius",
    "min_transmission_angle",
    "dynamics.max_contact_force",
    "dynamics.jump_rpm",
    "dynamics.elastic.jump_rpm",
)
_VOIDED_BY = {"Dynamics": "contact", "Elastic train": "vibration"}
_LIMITED = ("pressure_angle", "curvature_radius", "concave_radius", "transmission_angle", "stress")


def verdict(solution: Solution) -> str:
    count = len(solution.problems)
    if not count:
        return "Sound: no fault found"
    return f"Do not cut: {count} problem{'s' * (count > 1)}"


def sentence(message: str) -> str:
    """A problem or a piece of advice with a capital, unless it begins with a file's name."""
    plain = message.partition(" ")[0].isalpha() and not re.match(r"[^:]*\.\w+:", message)
    return printable(message[:1].upper() + message[1:] if plain else message)


def description(solution: Solution) -> str:
    """The kind of mechanism in one line, with none of the user's text."""
    mechanism = solution.mechanism
    cam, follower = mechanism.cam, mechanism.follower
    kinds = ["linear"] * bool(cam.travel) + ["rocking"] * bool(cam.swing)
    kinds += ["conjugate"] * bool(mechanism.conjugate) + [cam.kind] * (cam.kind != "disc")
    what = f"{' '.join(kinds) or 'disc'} cam" + " on a link" * bool(cam.link)
    if not cam.link and not cam.travel:
        what += f", {cam.rotation}"
    face = FACE_NAMES[follower.face]
    held = f"{follower.guide} {face}" if follower.guide else f"{face} on a linkage"
    task = "motion found from the outline" if cam.outline else "profile found from the motion"
    return f"{what.capitalize()} · {held} · {task}"


def figures(solution: Solution) -> dict[str, list[Shown]]:
    """The figures that this design has, by topic."""
    report, found = solution.report, {}
    for topic, rows in TOPICS.items():
        shown = []
        for figure in rows:
            key, label, _, faults = figure
            if (value := figure.value(report)) is None:
                continue
            angle = report.get(f"{key}_at") if value > 1e-6 else None
            remarks = [] if angle is None else [f"at {angle:.1f}°"]
            name = key.rpartition(".")[2][4:]
            if name in _LIMITED and (limit := getattr(solution.mechanism.limits, name)) is not None:
                remarks.append(f"limit {limit:g}")
            if infinite_at(report, name):
                remarks.append("infinite at jumps")
            failing = solution.review.has(*faults.split())
            headline = key in _HEADLINES or (failing and name in _LIMITED)
            shown.append(
                Shown(
                    label.capitalize(),
                    number(value),
                    figure.unit(report),
                    ", ".join(remarks),
                    headline,
                    failing,
                )
            )
        if shown:
            lost = solution.review.has(_VOIDED_BY.get(topic, ""))
            found[topic + ", not valid past separation" * lost] = shown
    return found


def infinite_at(report: dict[str, Any], derivative: str) -> list[float]:
    """The angles at which a derivative is an impulse, because a lower one jumps."""
    lower = {"acceleration": ["velocity"], "jerk": ["velocity", "acceleration"]}.get(derivative, [])
    return sorted(angle for name in lower for angle in report.get(f"{name}_jumps", []))


def number(value: float) -> str:
    """Five significant figures at most, with no exponent, and zero for rounding noise."""
    if abs(value) < 5e-8:
        return "0"
    digits = 5 if abs(value) >= 0.1 else 3
    text = f"{value:.{max(0, digits - 1 - floor(log10(abs(value))))}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")
