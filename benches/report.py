"""Prints figures beside their targets, as Markdown tables."""

import math
from collections.abc import Iterable

from measure import Run


def number(value: float) -> str:
    """Three significant digits, without an exponent."""
    decimals = 2 - math.floor(math.log10(value)) if value > 0 else 0
    return f"{round(value, decimals):.{max(decimals, 0)}f}"


def duration(seconds: float) -> str:
    return f"{number(seconds * 1000)} ms" if seconds < 0.9995 else f"{number(seconds)} s"


def memory(megabytes: float) -> str:
    return f"{megabytes:.0f} MB"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


class Targets:
    """A table of measurements, each with its target."""

    def __init__(self) -> None:
        header("Work", "SheafStab", "Compared with", "Ratio", "Target", "Met")

    def limit(self, work: str, run: Run, seconds: float, megabytes: float | None = None) -> None:
        """A run that should stay under a time, and perhaps a memory."""
        target = f"{seconds * 1000:g} ms" if seconds < 1 else f"{seconds:g} s"
        self._row(work, run, "", "", [(f"under {target}", run.seconds < seconds)], megabytes)

    def call(self, work: str, seconds: float, target: float) -> None:
        self._row(work, seconds, "", "", [(f"under {target * 1000:g} ms", seconds < target)], None)

    def speedup(
        self,
        work: str,
        ours: Run | float,
        theirs: float | None,
        target: float | None,
        stopped: bool = False,
        megabytes: float | None = None,
    ) -> None:
        """A ratio that should reach `target`. If the peer was stopped, it is a lower bound."""
        if theirs is None:
            self._row(work, ours, "not run", "", [(f"{target:g}×", None)] if target else [], megabytes)
            return
        ratio, over = theirs / _seconds(ours), "over " if stopped else ""
        met = None if target is None or (stopped and ratio < target) else ratio >= target
        checks = [(f"{target:g}×", met)] if target else []
        self._row(work, ours, over + duration(theirs), f"{over}{number(ratio)}×", checks, megabytes)

    def slowdown(self, work: str, run: Run, base: Run, target: float) -> None:
        """A ratio that should stay below `target`."""
        ratio = run.seconds / base.seconds
        checks = [(f"at most {target:g}", ratio <= target)]
        self._row(work, run.seconds, duration(base.seconds), number(ratio), checks, None)

    def _row(
        self,
        work: str,
        ours: Run | float,
        theirs: str,
        ratio: str,
        checks: Iterable[tuple[str, bool | None]],
        megabytes: float | None,
    ) -> None:
        checks, figure = list(checks), duration(_seconds(ours))
        if isinstance(ours, Run) and megabytes is not None:
            checks.append((memory(megabytes), ours.megabytes < megabytes))
            figure += f", {memory(ours.megabytes)}"
        outcomes = [met for _, met in checks]
        verdict = "" if not checks else "**no**" if False in outcomes else "unknown" if None in outcomes else "yes"
        row(work, figure, theirs, ratio, ", ".join(target for target, _ in checks), verdict)


def _seconds(figure: Run | float) -> float:
    return figure.seconds if isinstance(figure, Run) else figure
