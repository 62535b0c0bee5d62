"""What became of one design. It is small and plain, since it travels between processes."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from camcad.errors import CamcadError

SOUND, FAILS, ERROR = 0, 1, 2
VERDICTS = ("sound", "fails", "error")


@dataclass
class Outcome:
    """`report` is empty unless the design was solved. `withheld` names cutting formats.

    `edited` are files of an earlier design that stay, since someone has changed them.
    """

    report: dict[str, Any] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    withheld: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    edited: list[str] = field(default_factory=list)
    up_to_date: bool = False

    @property
    def status(self) -> int:
        return ERROR if self.errors else SOUND if self.report["ok"] else FAILS

    @property
    def problems(self) -> list[str]:
        return list(self.report.get("problems", ()))

    @property
    def advice(self) -> list[str]:
        return list(self.report.get("advice", ()))


def explain(error: BaseException, label: object) -> list[str]:
    """An error's lines. Anything but camcad's own errors is a bug, so it says where it arose."""
    if isinstance(error, CamcadError):
        return str(error).splitlines()
    if isinstance(error, MemoryError):
        return [f"{label}: out of memory; try a coarser step, or fewer --jobs"]
    import traceback

    if os.environ.get("CAMCAD_TRACEBACK"):
        return "".join(traceback.format_exception(error)).splitlines()
    frames = traceback.extract_tb(error.__traceback__)
    where = "".join(f" in {Path(f.filename).name}:{f.lineno}" for f in frames[-1:])
    return [
        f"{label}: unexpected {type(error).__name__}{where}: {' '.join(str(error).split())[:300]}; "
        "this is a bug in camcad, and CAMCAD_TRACEBACK=1 shows more"
    ]
