"""Time and memory against the size of the problem, and the paper's table continued."""

import math
import statistics
from argparse import Namespace
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from measure import BUILD, Run, sheafstab
from plot import Chart, draw
from problems import TABLE, decided, dense, saved, table_row, table_twist
from report import Targets, duration, header, memory, number, row

# Exponents are fitted to this many of the largest sizes.
FITTED = 3
LAST_ROW = 73


@dataclass(frozen=True)
class Series:
    name: str
    variable: str
    runs: dict[int, Run]
    time_exponent: float
    memory_exponent: float


def exponent(points: Iterable[tuple[int, float]]) -> float:
    last = list(points)[-FITTED:]
    return statistics.linear_regression([math.log(x) for x, _ in last], [math.log(y) for _, y in last]).slope


def exponents(runs: dict[int, Run]) -> tuple[float, float]:
    """Of time, and of the memory above that of an idle process."""
    idle = sheafstab("info", TABLE).megabytes
    return (
        exponent((size, run.seconds) for size, run in runs.items()),
        exponent((size, max(run.megabytes - idle, 0.1)) for size, run in runs.items()),
    )


def verdicts(sizes: Iterable[int], problem: Callable[[int], Path]) -> dict[int, Run]:
    return {size: decided(problem(size)) for size in sizes}


def measured() -> Iterable[Series]:
    yield Series("Table, `--no-proof`", "q", {q: table_row(q, False) for q in (7, 10, 13, 16, 19, 22, 25)}, 9, 6)
    yield Series("Table, proved", "q", {q: table_row(q, True) for q in (7, 10, 13, 16)}, 12, 6)
    by_degree = verdicts((6, 10, 14, 20, 30, 42, 60), lambda d: saved(dense(d, [d // 2] * 3)))
    yield Series("`decide`, rank 2", "genus", {run.json["genus"]: run for run in by_degree.values()}, 3, 2)
    by_rank = verdicts((2, 5, 10, 25, 50, 100), lambda r: saved(dense(10, [20] * (r + 1))))
    yield Series("`decide`, genus 36, integer slope", "rank", by_rank, 3, 2)
    by_rank = verdicts((3, 7, 11, 17, 23, 31), lambda r: saved(dense(10, [10] * (r + 1))))
    yield Series("`decide`, genus 36, coprime rank and degree", "rank", by_rank, 6, 4)
    lengths = (8, 32, 128, 512, 2048, 8192)
    yield Series("`decide`, semistable", "bits", verdicts(lengths, lambda b: saved(dense(10, [6, 6, 6], b))), 1, 1)
    yield Series("`decide`, unstable", "bits", verdicts(lengths, lambda b: saved(dense(10, [3, 3, 9], b))), 2, 1)


def growth(options: Namespace) -> None:
    """Fitted exponents beside those of the method, and a plot."""
    header("Work", "Against", "Largest", "Time exponent", "Expected", "Memory exponent", "Expected")
    charts: dict[str, Chart] = {}
    for series in measured():
        (size, run), (time, space) = max(series.runs.items()), exponents(series.runs)
        sizes = f"{series.variable}, {min(series.runs)} to {size}"
        largest = f"{duration(run.seconds)}, {memory(run.megabytes)}"
        row(series.name, sizes, largest, f"{time:.1f}", series.time_exponent, f"{space:.1f}", series.memory_exponent)
        points = [(size, run.seconds) for size, run in series.runs.items()]
        charts.setdefault(series.variable, {})[series.name.replace("`", "")] = points
    path = options.plot or BUILD / "growth.svg"
    path.write_text(draw(charts))
    print(f"\nThe plot is {path}.")


def table(options: Namespace) -> None:
    """The paper's table continued, and the cost of its last row."""
    header("q", "k", "B_q(k)", "Dimension", "Status", "Time", "Memory")
    unproved = {}
    for q in [q for q in range(10, options.last_row + 1) if q <= 22 or q % 3 == 0]:
        run = table_row(q, q <= options.last_proved)
        shape, status = f"{run.json['rows']}×{run.json['columns']}", "proved" if run.json["proved"] else "modulo p"
        row(q, table_twist(q), shape, run.json["dimension"], status, duration(run.seconds), memory(run.megabytes))
        if q > options.last_proved:
            unproved[q] = run
    if 30 in unproved:
        Targets().limit("Table, q = 30, `--no-proof`", unproved[30], 600, 8192)
    if len(unproved) >= FITTED:
        (q, run), (time, space) = max(unproved.items()), exponents(unproved)
        hours, gigabytes = run.seconds * (LAST_ROW / q) ** time / 3600, run.megabytes * (LAST_ROW / q) ** space / 1024
        print(f"\nThe last rows grow like q^{time:.1f} in time and q^{space:.1f} in memory.")
        print(f"At that rate q = {LAST_ROW} takes {number(hours)} hours and {number(gigabytes)} GB modulo p.")
