"""Times things side by side, and prints each figure beside its target."""

import time
from collections.abc import Callable


def best_times(
    *tasks: Callable[[], object], seconds: float = 2.0, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The least time of each. They take turns, so that a busy spell on the machine slows all alike."""
    best, rounds, started = [float("inf")] * len(tasks), 0, time.perf_counter()
    while rounds < 3 or time.perf_counter() - started < seconds:
        for index, task in enumerate(tasks):
            for _ in range(2):  # the second run has warm caches, whatever ran before it
                start = clock()
                task()
                best[index] = min(best[index], clock() - start)
        rounds += 1
    return best


def show(what: str, figure: str, target: str) -> None:
    print(f"{what:<58}{figure:<44}{target}", flush=True)
