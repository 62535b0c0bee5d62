"""`camcad draw` and `camcad check`."""

import os
from argparse import Namespace
from pathlib import Path

from camcad.batch.job import run_task
from camcad.batch.paths import names_many
from camcad.batch.tasks import Order, Task, gather
from camcad.cli import words
from camcad.cli.console import complain, say
from camcad.writers.formats import DEFAULT_FORMATS, FORMATS, chosen_formats
from camcad.writers.report import as_json


def order_of(options: Namespace) -> Order:
    settings: dict[str, str] = {}
    for key, value in options.settings:
        settings.pop(key, None)  # The last of a repeated key is also applied last.
        settings[key] = value
    if options.command == "check":
        return Order(settings=settings)
    asked = ",".join(options.formats or DEFAULT_FORMATS)
    formats = chosen_formats(asked)
    for name, entry in FORMATS.items():
        if "all" in asked.lower() and entry.needs and not entry.installed:
            say(f"note: 'all' leaves out {name}, which needs pip install '.[{entry.needs[1]}]'")
    return Order(
        Path(os.path.expanduser(options.output)),
        tuple(formats),
        options.script,
        settings,
        resume=options.resume,
        watching=options.watch,
    )


def is_batch(options: Namespace) -> bool:
    """By the arguments alone, so that a script gets the same kind of output for any folder."""
    return bool(len(options.paths) > 1 or options.variants or names_many(options.paths[0]))


def run_designs(options: Namespace, order: Order) -> int:
    tasks = gather(options.paths, options.variants)
    if not is_batch(options):
        return _run_one(tasks[0], order, options.json)
    from camcad.cli.batches import check_batch, draw_batch

    if order.folder:
        return draw_batch(tasks, order, options.variants, options.jobs)
    return check_batch(tasks, order, options.jobs, options.json)


def _run_one(task: Task, order: Order, json: bool) -> int:
    outcome = run_task(task, order)
    if outcome.report:
        say(*(as_json(outcome.report).splitlines() if json else words.verdict(task, outcome)))
    if order.folder:
        say(*words.files(outcome, order.folder / task.name))
        complain(*words.edited(outcome, order.folder / task.name))
    complain(*outcome.errors)
    return outcome.status
