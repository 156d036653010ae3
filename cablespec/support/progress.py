"""How a long piece of work tells its caller how far it is."""

from collections.abc import Callable

# Called with the number done, the total, and the name of the last one done.
Progress = Callable[[int, int, str], None]


def no_progress(done: int, total: int, name: str) -> None:
    pass
