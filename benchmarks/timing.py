"""What the benchmarks share: interleaved timing, inputs, and tables."""

import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np

# A call on few points is repeated up to this many, so that the clock's own cost does not count.
_MIN_POINTS_TIMED = 20_000
_MIN_ROUNDS = 5


def best_times(
    calls: Sequence[Callable[[], object]], points: int, *, seconds: float = 0.5
) -> list[float]:
    """Return each call's best time [ns/point], over at least so many seconds.

    The calls take turns, so that a drift in the machine's speed affects them all alike.
    """
    repeats = max(1, _MIN_POINTS_TIMED // points)
    times = [np.inf] * len(calls)
    rounds, end = 0, time.perf_counter() + seconds
    while rounds < _MIN_ROUNDS or time.perf_counter() < end:
        for k, call in enumerate(calls):
            start = time.perf_counter()
            for _ in range(repeats):
                call()
            times[k] = min(times[k], time.perf_counter() - start)
        rounds += 1
    return [1e9 * elapsed / (repeats * points) for elapsed in times]


def water(shape: int | tuple[int, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return random SA [g/kg], CT [degC] and p [dbar], which are the same at every call."""
    rng = np.random.default_rng(0)
    return rng.uniform(30, 38, shape), rng.uniform(-1, 25, shape), rng.uniform(0, 5000, shape)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table."""
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
