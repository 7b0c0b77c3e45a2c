"""A progress bar on one line of standard error."""

import shutil
import sys
import time
from collections.abc import Callable

Setting = bool | Callable[[str, int, int], object] | None

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_BAR_WIDTH = 24


class Progress:
    """Reports progress as the option ``progress`` asks."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._start = time.monotonic()
        self._next = self._start + (_QUIET_SECONDS if setting is None else 0)
        self._width = 0

    def update(self, stage: str, done: int, total: int) -> None:
        if callable(self._setting):
            self._setting(stage, done, total)
            return
        now = time.monotonic()
        if now < self._next or not (_watched() if self._setting is None else self._setting):
            return
        self._next = now + _REDRAW_SECONDS
        self._draw(stage, done, total)

    def finish(self, stage: str, done: int, total: int) -> None:
        """Leaves the last state on the screen, if any was shown."""
        if self._width:
            self._draw(stage, done, total)
            self._write("\n")
            self._width = 0

    def clear(self) -> None:
        if self._width:
            self._write("\r" + " " * self._width + "\r")
            self._width = 0

    def _draw(self, stage: str, done: int, total: int) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        line = f"{minutes}:{seconds:02} "
        if total:
            filled = _BAR_WIDTH * min(done, total) // total
            line += f"[{'#' * filled:-<{_BAR_WIDTH}}] {done}/{total} "
        line = (line + stage)[: shutil.get_terminal_size().columns - 1]
        self._write("\r" + line.ljust(self._width))
        self._width = len(line)

    @staticmethod
    def _write(text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)


def _watched() -> bool:
    """Whether standard error is a notebook or a terminal."""
    return type(sys.stderr).__module__.startswith("ipykernel") or (sys.stderr is not None and sys.stderr.isatty())
