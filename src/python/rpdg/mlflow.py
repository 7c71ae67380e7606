"""A model for MLflow, which then needs only pandas and DuckDB: no Java, and not this package."""

from __future__ import annotations

import contextlib
import importlib.metadata
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

from mlflow import pyfunc

from rpdg import _scorer

if TYPE_CHECKING:
    from rpdg.ml import RpdgFormulaModel

Model = Union[str, "os.PathLike[str]", "RpdgFormulaModel"]

#: The name under which a model carries the scorer. It changes with the format that it reads.
_MODULE = f"rpdg_scorer_{_scorer._FORMAT_VERSION}"


def log_model(model: Model, name: str = "model", **options: Any) -> Any:
    """Logs a model, and returns MLflow's ``ModelInfo``. Its ``predict`` gives the added columns.

    Parameters
    ----------
    model
        What ``rpdg.fit`` returned, or any path that ``rpdg.Scorer`` takes.
    options
        Those of ``mlflow.pyfunc.log_model``, such as ``registered_model_name``.
    """
    with _parts(model, options) as parts:
        return pyfunc.log_model(name=name, **parts)


def save_model(model: Model, path: str | os.PathLike[str], **options: Any) -> None:
    """The same into a new local folder, with the options of ``mlflow.pyfunc.save_model``."""
    with _parts(model, options) as parts:
        pyfunc.save_model(os.fspath(path), **parts)


@contextlib.contextmanager
def _parts(model: Model, options: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Only what scoring needs is copied, and so neither the report nor the run's options."""
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        if not isinstance(model, (str, os.PathLike)):
            model.save(f"file:{scratch / 'output'}")
            model = scratch / "output"
        folder = _scorer.Scorer(model).folder
        shutil.copytree(folder, scratch / "model" / "sql")
        if (folder.parent / "scoring.json").is_file() and (folder.parent / "entities").is_dir():
            shutil.copytree(folder.parent / "entities", scratch / "model" / "entities")
        needed = [
            f"{name}=={importlib.metadata.version(name)}" for name in ("duckdb", "numpy", "pandas")
        ]
        needed += options.get("extra_pip_requirements") or []
        yield {
            **({} if "conda_env" in options else {"pip_requirements": needed}),
            **options,
            "extra_pip_requirements": None,
            "loader_module": _MODULE,
            "data_path": str(scratch / "model"),
            "code_paths": [str(shutil.copy(_scorer.__file__, scratch / f"{_MODULE}.py"))],
        }
