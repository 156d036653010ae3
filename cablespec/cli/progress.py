"""A bar with the time left on a terminal; plain lines anywhere else."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from cablespec.cli import output
from cablespec.support.messages import Message, msg, verbatim
from cablespec.support.progress import Progress
from cablespec.support.translation import user_language


@contextmanager
def showing_progress(title: Message) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _print_line
        return
    with ExitStack() as stack:
        bars: list[Any] = []

        def advance(done: int, total: int, name: str) -> None:
            if not bars:
                bars.append(stack.enter_context(_bar()))
                bars[0].add_task(title.in_language(user_language()), total=total)
            bars[0].update(bars[0].task_ids[0], completed=done)

        yield advance


def _print_line(done: int, total: int, name: str) -> None:
    if name:
        output.tell(verbatim(f"[{done}/{total}] {name}"))


def _bar() -> Any:
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn(msg("left").in_language(user_language())),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
    )
