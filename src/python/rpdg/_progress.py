"""The line that shows a running fit."""

from __future__ import annotations

import math
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any, TextIO

#: A fit that ends sooner shows nothing.
REDRAW_SECONDS = 0.5

#: Parallel fits would overwrite each other, so one has the line at a time.
_line = threading.Lock()


class ProgressLine:
    """One line that is redrawn in a terminal or notebook, and erased when the fit ends."""

    def __init__(self) -> None:
        self._stream = _stream()
        self._due = time.monotonic() + REDRAW_SECONDS
        self._owned = False
        self._width = 0

    def update(self, progress: Callable[[], Mapping[str, Any]]) -> None:
        """Asks for the JVM's account of the progress only if it will be shown."""
        if self._stream is None or time.monotonic() < self._due:
            return
        self._owned = self._owned or _line.acquire(blocking=False)
        if self._owned:
            self._due = time.monotonic() + REDRAW_SECONDS
            text = _describe(progress())
            if self._stream is sys.stderr:
                # A terminal's line cannot be redrawn once it has wrapped.
                text = text[: shutil.get_terminal_size().columns - 1]
            print("\r" + text.ljust(self._width), end="", file=self._stream, flush=True)
            self._width = max(self._width, len(text))

    def close(self) -> None:
        if self._owned:
            self._owned = False
            _line.release()
            print("\r" + " " * self._width + "\r", end="", file=self._stream, flush=True)


def _describe(progress: Mapping[str, Any]) -> str:
    doing = f"rpdg: {progress.get('status') or 'Starting'}"
    if "passes" not in progress:
        return doing
    gap = float(progress["gap"])
    return (
        f"{doing}: passes {progress['passes']:.1f}"
        f"  gap {'none' if math.isnan(gap) else format(gap, '.1e')}"
        f"  objective {float(progress['objective']):.8g}  regParam {progress['regParam']:.3g}"
    )


def _stream() -> TextIO | None:
    wanted = os.environ.get("RPDG_PROGRESS")
    if wanted == "0":
        return None
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return sys.stdout  # A notebook shows stderr as an error.
    terminal = sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    return sys.stderr if terminal or wanted == "1" else None
