"""Regularised linear models on Apache Spark.

>>> model = rpdg.fit(table, "claims ~ log(age) + region", loss="poisson")  # doctest: +SKIP

The estimators for pipelines are in :mod:`rpdg.ml`. :class:`Scorer` and :mod:`rpdg.mlflow` predict
without Spark or Java.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from rpdg._jars import jar_path, version

if TYPE_CHECKING:
    from rpdg._commands import fit, load, retrain
    from rpdg._scorer import Scorer

__all__ = ["Scorer", "fit", "jar_path", "load", "retrain"]
__version__ = version()


def __getattr__(name: str) -> Any:
    # These import pandas, and all but the scorer PySpark, which the command line does without.
    if name in __all__:
        module = "rpdg._scorer" if name == "Scorer" else "rpdg._commands"
        return getattr(importlib.import_module(module), name)
    raise AttributeError(f"module 'rpdg' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
