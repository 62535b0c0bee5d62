"""A batch on the terminal: a line for each design, a progress bar, and the totals."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from camcad.batch.many import run_batch
from camcad.batch.names import SUMMARY
from camcad.batch.outcome import VERDICTS, Outcome
from camcad.batch.pool import outcomes
from camcad.batch.tasks import Order, Task
from camcad.cli import words
from camcad.cli.console import complain, say

_MOST_LINES = 40
"""A larger batch that is drawn lists only its troubles, and no more than this of each kind."""


def draw_batch(tasks: Sequence[Task], order: Order, table: Path | None, jobs: int | None) -> int:
    folder = order.folder
    assert folder
    width, counts, withheld = _width(tasks), [0] * len(VERDICTS), 0

    def tell(task: Task, outcome: Outcome) -> None:
        nonlocal withheld
        counts[outcome.status] += 1
        withheld += bool(outcome.withheld)
        listed = len(tasks) <= _MOST_LINES or (
            outcome.status and counts[outcome.status] <= _MOST_LINES
        )
        lines = [words.line(task, outcome, width)] if listed else []
        errors = outcome.errors if listed else []
        progress.step(lines, [*errors, *words.edited(outcome, folder / task.name)])

    try:
        with _progress(len(tasks)) as progress:
            result = run_batch(tasks, order, table, jobs, tell=tell)
    except KeyboardInterrupt:
        complain(f"stopped after {sum(counts)} of {len(tasks)} designs; add --resume to finish")
        raise
    if max(counts[1:]) > _MOST_LINES:
        say(f"... and more; {SUMMARY} has every message")
    say(words.totals(counts, result.up_to_date))
    if withheld:
        say(f"cutting files were withheld for the {withheld} that fail{'s' * (withheld == 1)}")
    say("wrote:", *[f"  {path}" for path in (result.summary, result.index) if path])
    return result.status


def check_batch(tasks: Sequence[Task], order: Order, jobs: int | None, as_json: bool) -> int:
    width, counts = _width(tasks), [0] * len(VERDICTS)
    say(*["["] * as_json)
    with _progress(len(tasks)) as progress, closing(outcomes(tasks, order, jobs)) as run:
        for outcome, task in zip(run, tasks, strict=True):
            counts[outcome.status] += 1
            if as_json:
                line = json.dumps(_record(task, outcome)) + "," * (sum(counts) < len(tasks))
            else:
                line = words.line(task, outcome, width)
            progress.step([line], outcome.errors)
    say("]" if as_json else words.totals(counts))
    return max(status for status, count in enumerate(counts) if count)


def _record(task: Task, outcome: Outcome) -> dict[str, Any]:
    return {
        "name": task.name,
        "file": str(task.path),
        "status": outcome.status,
        "errors": outcome.errors,
        "report": outcome.report or None,
    }


def _width(tasks: Sequence[Task]) -> int:
    return min(40, max(len(task.name) for task in tasks))


class _Progress:
    """Lines are printed above the bar, if there is one."""

    def __init__(self, bar: Any) -> None:
        self._bar = bar

    def step(self, lines: Sequence[str], errors: Sequence[str]) -> None:
        interrupts = self._bar is not None and (lines or errors)
        if interrupts:
            self._bar.clear()
        say(*lines)
        complain(*errors)
        if self._bar is not None:
            self._bar.update()
        if interrupts:
            self._bar.refresh()


@contextmanager
def _progress(total: int) -> Iterator[_Progress]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield _Progress(None)
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # No thread may be running when the workers are forked.
    with tqdm(total=total, unit=" designs", leave=False, miniters=1, smoothing=0.05) as bar:
        yield _Progress(bar)
