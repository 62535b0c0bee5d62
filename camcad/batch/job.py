"""One design, from its file to its folder. Whatever goes wrong ends up in the Outcome."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from camcad.batch.outcome import Outcome, explain
from camcad.batch.tasks import Order, Task
from camcad.data.load import load
from camcad.model.mechanism import Mechanism
from camcad.pipeline import solve
from camcad.solution import Solution
from camcad.version import __version__
from camcad.writers.formats import FORMATS, File, Format, Request
from camcad.writers.store.folder import Folder, opened
from camcad.writers.store.manifest import file_digest
from camcad.writers.store.output import deliver


class _Thumbnail(Format):
    """The picture that a batch's index page shows."""

    def files(self, solution: Solution, request: Request) -> Iterator[File]:
        from camcad.writers.review.thumbnail import thumbnail

        yield File(f"{request.stem}_thumbnail.svg", [thumbnail(solution).encode()])


def run_task(task: Task, order: Order) -> Outcome:
    if task.trouble:
        return Outcome(errors=[f"{task.path}: {task.trouble}"])
    try:
        if order.folder is None:
            return Outcome(solve(load(task.path, _settings(task, order))).report)
        return _drawn(task, order, order.folder / task.name)
    except Exception as error:
        return failed(task, order, error)


def failed(task: Task, order: Order, error: BaseException) -> Outcome:
    """What was drawn earlier no longer shows what the file says, so it is removed."""
    outcome = Outcome(errors=_lines(task, [error]))
    # A mistyped path says nothing about the design that has its name.
    if order.folder is None or not os.path.isfile(task.path):
        return outcome
    with opened(order.folder / task.name, task.name) as folder:
        if order.watching:
            folder.remove(entry for entry in folder.manifest.entries if entry.cutting)
        else:
            folder.begin("")
    if folder.removed:
        with suppress(OSError):
            folder.path.rmdir()
    return _with_changes(outcome, task, folder)


def tidy(task: Task, order: Order) -> None:
    """Clear up after a worker that was stopped in the middle of this task."""
    if order.folder is not None:
        with opened(order.folder / task.name, task.name):
            pass


def _drawn(task: Task, order: Order, path: Path) -> Outcome:
    # The text is read first: if it is saved again meanwhile, the design must not look up to date.
    text, settings = file_digest(task.path), _settings(task, order)
    mechanism = load(task.path, settings)
    data = [file_digest(file) for file in mechanism.source.data_files]
    asked = (sorted(order.formats), order.script, order.thumbnails, task.name, task.path.stem)
    given = [(key, _exact(value)) for key, value in settings.items()]
    inputs = hashlib.sha256(ascii((__version__, text, data, given, asked)).encode()).hexdigest()

    outcome = _up_to_date(task, mechanism, path, inputs) if order.resume else None
    if not outcome:
        solution = solve(mechanism)
        report = solution.report
        formats = [FORMATS[name] for name in order.formats]
        formats += [_Thumbnail("", "")] * order.thumbnails
        receipt = {"inputs": inputs, "report": report}
        folder = deliver(solution, path, formats, Request(task.name, order.script), receipt)
        outcome = _with_changes(Outcome(report), task, folder)
    if not outcome.report["ok"]:
        outcome.withheld = [name for name in order.formats if FORMATS[name].cutting]
    return outcome


def _up_to_date(task: Task, mechanism: Mechanism, path: Path, inputs: str) -> Outcome | None:
    with opened(path, task.name, mechanism.source.data_files) as folder:
        receipt = folder.manifest.receipt
        if not (receipt and receipt["inputs"] == inputs and folder.intact(receipt["files"])):
            return None
    outcome = Outcome(receipt["report"], files=receipt["files"], up_to_date=True)
    return _with_changes(outcome, task, folder)


def _settings(task: Task, order: Order) -> dict[str, Any]:
    """A variant's cells are applied last, so they win."""
    shared = {key: value for key, value in order.settings.items() if key not in task.cells}
    return {**shared, **task.cells}


def _exact(value: Any) -> Any:
    """A setting in a form whose text leaves nothing out, as that of an array would."""
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return [_exact(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _with_changes(outcome: Outcome, task: Task, folder: Folder) -> Outcome:
    outcome.errors += _lines(task, folder.errors)
    outcome.files += [path.name for path in folder.written]
    outcome.removed = [path.name for path in folder.removed if path not in folder.written]
    outcome.edited = [path.name for path in folder.edited]
    return outcome


def _lines(task: Task, errors: Iterable[BaseException]) -> list[str]:
    lines = dict.fromkeys(line for error in errors for line in explain(error, task.path))
    return [f"{task.row}: {line}" if task.row else line for line in lines]
