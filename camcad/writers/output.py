"""Putting a solution's files into a folder, each whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from camcad.errors import OutputError
from camcad.solution import Solution
from camcad.writers.formats import DEFAULT_FORMATS, FORMATS, Request, chosen_formats


def write(
    solution: Solution,
    folder: str | os.PathLike[str],
    formats: Iterable[str] | str = DEFAULT_FORMATS,
    *,
    stem: str | None = None,
    script: str = "portable",
) -> list[Path]:
    """Write into `folder`, and return the paths. A failing design gets no cutting file."""
    request, written = Request(stem or solution.mechanism.source.stem, script), []
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        with np.errstate(all="ignore"):
            for name in chosen_formats(formats):
                if FORMATS[name].cutting and not solution.ok:
                    continue
                for file in FORMATS[name].files(solution, request):
                    path = Path(folder, file.name)
                    partial = path.with_name(f".{path.name}.part")
                    with partial.open("wb") as stream:
                        stream.writelines(file.parts)
                    partial.replace(path)
                    written.append(path)
    except OSError as error:
        raise OutputError(f"{error.filename}: cannot write: {error.strerror}") from None
    return written
