import gc
import time

import toolkit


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


def row(work, peer, ratio, target=None, at_most=False):
    """A ratio is how many times as fast the toolkit is; or, with `at_most`, how many times as much it takes."""
    is_short = target and (ratio > target if at_most else ratio < target)
    goal = f"{'<=' if at_most else '>='} {target}" if target else ""
    print(f"{work:<42}{peer:<24}{ratio:>7.2f}  {goal:<8}{'SHORT' if is_short else ''}".rstrip(), flush=True)


def load(name, method=None):
    return toolkit.load_parser(toolkit.shipped(f"specs/{name}.g"), toolkit.shipped(f"specs/{name}.l"), method)
