"""Putting a solution's files into a folder, each whole or not at all."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from camcad.errors import InputError, MechanismError
from camcad.solution import Solution
from camcad.writers.formats import Format, Request
from camcad.writers.store.fingerprint import design_digest
from camcad.writers.store.folder import Folder, make_folder, opened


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
