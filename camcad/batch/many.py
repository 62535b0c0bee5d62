"""A whole batch: its designs, then its summary."""

import csv
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any

from camcad.batch.names import INDEX, SUMMARY
from camcad.batch.outcome import ERROR, FAILS, SOUND, Outcome
from camcad.batch.pool import outcomes
from camcad.batch.summary import Summary
from camcad.batch.tasks import Order, Task, gather
from camcad.errors import InputError, OutputError
from camcad.writers.formats import DEFAULT_FORMATS, Request, chosen_formats
from camcad.writers.store.folder import make_folder

AnyPath = str | os.PathLike[str]
_SPOOLED_BYTES = 1_000_000


@dataclass(frozen=True)
class BatchResult:
    """How many designs are `sound`, are `failing`, and had `errors`; and the batch's own files.

    `up_to_date` counts those among them that were not drawn again.
    """

    sound: int
    failing: int
    errors: int
    up_to_date: int
    summary: Path
    index: Path | None

    @property
    def status(self) -> int:
        """The worst design's, as the command's exit status."""
        return ERROR if self.errors else FAILS if self.failing else SOUND

    def rows(self) -> Iterator[dict[str, str]]:
        """The rows of summary.csv, by header."""
        with self.summary.open(encoding="utf-8-sig", newline="") as file:
            yield from csv.DictReader(file)


def draw_many(
    paths: AnyPath | Iterable[AnyPath],
    folder: AnyPath = "out",
    formats: Iterable[str] | str = DEFAULT_FORMATS,
    *,
    settings: Mapping[str, Any] | None = None,
    variants: AnyPath | None = None,
    script: str = "portable",
    resume: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> BatchResult:
    """Draw files, folders and patterns, or each row of a table of variants, as `camcad draw` does.

    A design's trouble goes into the summary; only the batch's own raises an error. `jobs` is the
    number of workers: processes that are started here, or those of `executor`, which must see
    the same files and is left running.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}")
    arguments = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not arguments:
        raise InputError("there is nothing to draw; give a file, a folder or a pattern")
    order = Order(
        Path(folder),
        tuple(chosen_formats(formats)),
        Request("", script).script,
        dict(settings or {}),
        resume=resume,
    )
    table = None if variants is None else Path(variants)
    tasks = gather([os.fspath(argument) for argument in arguments], table)
    if executor:  # Its workers may stand in another folder.
        order = replace(order, folder=Path(folder).absolute())
        tasks = [replace(task, path=task.path.absolute()) for task in tasks]
    return run_batch(tasks, order, table, jobs, executor)


def run_batch(
    tasks: Sequence[Task],
    order: Order,
    table: Path | None,
    jobs: int | None,
    executor: Executor | None = None,
    tell: Callable[[Task, Outcome], None] | None = None,
) -> BatchResult:
    """The summary is written even if the batch is interrupted, and then says how far it got."""
    folder, index, up_to_date = order.folder, "html" in order.formats, 0
    assert folder
    make_folder(folder)
    with SpooledTemporaryFile(_SPOOLED_BYTES) as spool:
        summary = Summary(folder, tasks, spool, [table] if table else [])
        try:
            with closing(outcomes(tasks, replace(order, thumbnails=index), jobs, executor)) as run:
                for outcome, task in zip(run, tasks, strict=True):
                    summary.add(outcome)
                    up_to_date += outcome.up_to_date
                    if tell:
                        tell(task, outcome)
        except KeyboardInterrupt:
            with suppress(OutputError):
                summary.write(index)
            raise
        summary.write(index)
    sound, failing, errors = summary.counts
    page = folder / INDEX if index else None
    return BatchResult(sound, failing, errors, up_to_date, folder / SUMMARY, page)
