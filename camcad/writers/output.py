"""Putting a solution's files into a folder, each whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from camcad.errors import CamcadError, InputError, MechanismError
from camcad.solution import Solution
from camcad.writers.fingerprint import design_digest
from camcad.writers.folder import Folder, make_folder, opened
from camcad.writers.formats import DEFAULT_FORMATS, FORMATS, Format, Request, chosen_formats
from camcad.writers.manifest import is_file_name


def write(
    solution: Solution,
    folder: str | os.PathLike[str],
    formats: Iterable[str] | str = DEFAULT_FORMATS,
    *,
    stem: str | None = None,
    script: str = "portable",
) -> list[Path]:
    """Write into `folder`, and return the paths. A failing design gets no cutting file.

    What camcad wrote there for an earlier design with this stem is removed. If a format refuses
    the design (InputError) or a file cannot be written (OutputError), the other formats are
    written before the error is raised.
    """
    if not isinstance(solution, Solution):
        raise TypeError(f"write takes what camcad.solve returns, not a {type(solution).__name__}")
    request = Request(solution.mechanism.source.stem if stem is None else stem, script)
    if not is_file_name(request.stem):
        raise InputError(f"the stem {request.stem!r} must be a file's name, with no folder in it")
    chosen = [FORMATS[name] for name in chosen_formats(formats)]
    done = deliver(solution, Path(folder), chosen, request)
    for error in done.errors:
        if not isinstance(error, CamcadError):
            raise error
    if done.errors:
        raise type(done.errors[0])("\n".join(dict.fromkeys(map(str, done.errors))))
    return done.written


def deliver(
    solution: Solution,
    path: Path,
    formats: Iterable[Format],
    request: Request,
    receipt: dict[str, Any] | None = None,
) -> Folder:
    """Write every format that can be written. `receipt` is kept only if all of them can."""
    source = solution.mechanism.source
    make_folder(path)
    with (
        np.errstate(all="ignore"),
        opened(path, request.stem, [Path(source.label), *source.data_files]) as folder,
    ):
        folder.begin(design_digest(solution))
        for entry in formats:
            try:
                if solution.ok or not entry.cutting:
                    folder.stage(entry.files(solution, request), entry.cutting)
            except MechanismError as error:
                folder.errors.append(InputError(f"{source.place(error.key)}: {error}"))
            except Exception as error:
                folder.errors.append(error)
        folder.commit(None if folder.errors else receipt)
    return folder
