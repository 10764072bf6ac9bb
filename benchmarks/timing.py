"""What the benchmarks share: interleaved timing, inputs, and tables."""

import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np


def best(calls: Sequence[Callable[[], object]], points: int, seconds: float = 0.5) -> list[float]:
    """Return each call's best time in ns a point. Calls take turns, so drift affects all alike."""
    repeats = max(1, 20_000 // points)
    times = [np.inf] * len(calls)
    rounds, end = 0, time.perf_counter() + seconds
    while rounds < 5 or time.perf_counter() < end:
        for k, call in enumerate(calls):
            start = time.perf_counter()
            for _ in range(repeats):
                call()
            times[k] = min(times[k], time.perf_counter() - start)
        rounds += 1
    return [1e9 * t / (repeats * points) for t in times]


def water(shape: int | tuple[int, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return SA, CT and p."""
    rng = np.random.default_rng(0)
    return rng.uniform(30, 38, shape), rng.uniform(-1, 25, shape), rng.uniform(0, 5000, shape)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table."""
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
