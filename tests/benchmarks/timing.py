import gc
import time


def best_times(*works, rounds=7):
    """The works take turns, so that a busy moment harms them all alike."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, samples in zip(works, times, strict=True):
            gc.collect()
            start = time.perf_counter()
            work()
            samples.append(time.perf_counter() - start)
    return [min(samples) for samples in times]
