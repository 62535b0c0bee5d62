"""Draws conventions.png and laws.png from camcad's own results."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle

import camcad
from camcad.motion.laws import LAWS

HERE = Path(__file__).parent
MOTION = [
    {"rise": 22, "over": 110, "law": "cycloidal"},
    {"dwell": 70},
    {"fall": 22, "over": 110, "law": "cycloidal"},
    {"dwell": 70},
]
BLUE, RED, GREY = "#1f5fa8", "#b3261e", "#666666"


def line(axes, *points, **style):
    axes.plot(np.real(points), np.imag(points), **{"lw": 1, "color": "black"} | style)


def label(axes, at, text, color="black", **style):
    axes.text(at.real, at.imag, text, color=color, **{"ha": "center", "va": "center"} | style)


def arrow(axes, start, end, color="black", heads="->", bend=0.0):
    style = {"arrowstyle": heads, "color": color, "shrinkA": 0, "shrinkB": 0}
    style["connectionstyle"] = f"arc3,rad={bend}"
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style)


def scene(axes, follower, lift, phi):
    """The cam and the roller at one angle. Returns the roller's centre and the normal."""
    motion = [{k: lift if k in ("rise", "fall") else v for k, v in s.items()} for s in MOTION]
    follower = {"face": "roller", "radius": 10, **follower}
    design = {"step": 1, "cam": {"base_radius": 35}, "follower": follower, "motion": motion}
    table, turn = camcad.solve(design).table(), np.exp(1j * np.radians(phi))
    cam, pitch, normal = (
        (table[f"{name}x"] + 1j * table[f"{name}y"]) * turn for name in ("", "pitch_", "normal_")
    )
    axes.fill(cam.real, cam.imag, fc="#e9edf2", ec="black", lw=1.6)
    line(axes, *pitch, color=GREY, ls="-.", lw=0.7)
    axes.add_patch(Circle((0, 0), 35, fill=False, ec=GREY, ls="--", lw=0.8))
    axes.add_patch(Circle((pitch[phi].real, pitch[phi].imag), 10, fill=False, ec=BLUE, lw=1.6))
    arrow(axes, 0j, 35 * np.exp(3.6j))
    label(axes, -2 - 19j, "base_radius")
    arrow(axes, 16 - 9j, 16 + 9j, bend=0.35)
    label(axes, 25 + 0j, "phi")
    axes.plot(0, 0, "k+", ms=12)
    axes.set(aspect="equal", ylim=(-72, 112))
    axes.axis("off")
    return pitch[phi], normal[phi]


def pressure_angle(axes, center, normal, travel):
    line(axes, center - 10 * normal, center + 38 * normal, color=RED)
    line(axes, center, center + 38 * travel, color=RED, ls=":")
    first, last = sorted(np.degrees(np.angle([normal, travel])))
    axes.add_patch(Arc((center.real, center.imag), 60, 60, theta1=first, theta2=last, color=RED))
    label(axes, center + 43 * normal, "pressure angle", RED, ha="right")


def conventions():
    figure = Figure(figsize=(10, 4.8), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(4, 5))
    center, normal = scene(left, {"guide": "translating", "offset": 10}, 22, 55)
    line(left, center, center + 48j, color=BLUE, lw=2)
    pressure_angle(left, center, normal, 1j)
    line(left, 0j, 24j, color=GREY, lw=0.6)
    line(left, 10 + 16j, center, color=GREY, lw=0.6)
    arrow(left, 20j, 10 + 20j, heads="<->")
    label(left, -11 + 20j, "offset")
    arrow(left, center + 8 + 22j, center + 8 + 42j, BLUE)
    label(left, center + 14 + 32j, "s", BLUE)
    label(left, 18 - 68j, "pitch curve", GREY)
    left.set_title("guide: translating")

    pivot = 105 + 20j
    follower = {"guide": "oscillating", "pivot": [105, 20], "arm": 98}
    center, normal = scene(right, follower, 14, 55)
    along = (center - pivot) / 98
    line(right, pivot, center, color=BLUE, lw=2, marker="o", mfc="white")
    pressure_angle(right, center, normal, -1j * along)
    label(right, pivot - 8j, "pivot", BLUE)
    label(right, pivot + along * (35 - 6j), "arm", BLUE)
    arrow(right, pivot + along * (65 - 3j), pivot + along * (62 - 22j), BLUE, bend=-0.12)
    label(right, pivot + along * (58 - 18j), "s, with lifts: cw", BLUE, ha="left")
    right.set_title("guide: oscillating")
    figure.savefig(HERE / "conventions.png", dpi=100)


def laws():
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    panels = list(figure.subplots(3, 4, sharex=True, sharey=True).flat)
    for axes, (name, law) in zip(panels, LAWS.items(), strict=False):
        parts = [(u := np.linspace(s.start, s.end, 60), s(u, 2).filled(60)) for s in law]
        u = np.concatenate([[0], *[u for u, _ in parts], [1]])
        for order, (word, color) in enumerate((("velocity", BLUE), ("acceleration", RED)), 1):
            values = np.concatenate([[0], *[jet[order] for _, jet in parts], [0]])
            axes.plot(u, values, color=color, label=word)
        axes.set_title(name, size=10)
        axes.grid(lw=0.4)
    panels[-1].axis("off")
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center", frameon=False)
    figure.savefig(HERE / "laws.png", dpi=100)


if __name__ == "__main__":
    conventions()
    laws()
