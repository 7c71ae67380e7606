"""Turns the JVM's refusals and warnings into Python's."""

from __future__ import annotations

import contextlib
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from types import FrameType

from pyspark.errors import IllegalArgumentException


class FitWarning(UserWarning):
    """Something about a fit that its user should know."""


class ConvergenceWarning(FitWarning):
    """A fit stopped before it was near enough to the optimum."""


@contextlib.contextmanager
def plain_errors(spell: Callable[[str], str] = str) -> Iterator[None]:
    """Raises a refusal of the data or the Params as a ValueError, without a JVM stack trace."""
    try:
        yield
    except IllegalArgumentException as refusal:
        message = str(refusal).partition("\n\nJVM stacktrace:")[0]
        raise ValueError(spell(message.removeprefix("requirement failed: "))) from None
    except Exception as failure:
        # Spark wraps what its tasks throw.
        inner = re.search(r"rpdg\.problem\.BadInputException\)?: (.*)", str(failure))
        if inner is None:
            raise
        raise ValueError(inner[1]) from None


def warn(message: str, category: type[FitWarning]) -> None:
    """Warns at the user's own line, however deep in a Pipeline the fit was."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("rpdg", "pyspark"):
        level += 1
        frame = frame.f_back
    warnings.warn(message, category, stacklevel=level)
