"""report.json."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from camcad.solution import Solution
from camcad.writers.formats import File, Request


def as_json(report: Mapping[str, Any]) -> str:
    return json.dumps(report, indent=2, allow_nan=False) + "\n"


def files(solution: Solution, request: Request) -> Iterator[File]:
    yield File("report.json", [as_json(solution.report).encode()])
