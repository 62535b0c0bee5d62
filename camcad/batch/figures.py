"""The few figures of a report that the terminal, summary.csv and the index page show."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from camcad.model.dynamics import UNITS


class Figure(NamedTuple):
    """`key` is dotted, as in report.json."""

    key: str
    label: str
    kind: str

    def value(self, report: Mapping[str, Any]) -> float | None:
        found: Any = report
        for part in self.key.split("."):
            found = (found or {}).get(part)
        return None if found is None else float(found)

    def text(self, report: Mapping[str, Any]) -> str:
        """Five figures and the unit, or nothing if this design has no such figure."""
        value = self.value(report)
        if value is None:
            return ""
        number = f"{value:.0f}" if abs(value) >= 1e4 else f"{round(value, 6) + 0.0:.5g}"
        unit = self._unit(report)
        return f"{number}°" if unit == "deg" else f"{number} {unit}"

    def _unit(self, report: Mapping[str, Any]) -> str:
        effort = "moment" if report["motion_units"] == "deg" else "force"
        units = {kind: unit.name for kind, unit in UNITS[report["units"]].items()}
        units |= {"lift": report["motion_units"], "effort": units[effort]}
        return units.get(self.kind, self.kind)


FIGURES = (
    Figure("base_radius", "base radius", "length"),
    Figure("max_radius", "largest radius", "length"),
    Figure("stroke", "stroke", "lift"),
    Figure("max_pressure_angle", "largest pressure angle", "deg"),
    Figure("min_curvature_radius", "least convex radius", "length"),
    Figure("face_width", "face width needed", "length"),
    Figure("min_transmission_angle", "least transmission angle", "deg"),
    Figure("dynamics.max_contact_force", "largest contact force", "force"),
    Figure("dynamics.max_torque", "largest torque", "moment"),
    Figure("dynamics.max_stress", "largest contact stress", "stress"),
    Figure("dynamics.min_preload", "least preload", "effort"),
    Figure("dynamics.jump_rpm", "follower jumps at", "rpm"),
    Figure("dynamics.elastic.jump_rpm", "with vibration, at", "rpm"),
)
