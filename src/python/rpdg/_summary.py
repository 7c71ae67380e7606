"""How a fit went, as attributes, tables and a notebook's view."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from pyspark.ml import Model, PipelineModel
from pyspark.ml.linalg import DenseMatrix, Matrix, SparseMatrix, SparseVector
from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from rpdg import _html
from rpdg._inference import Inference

if TYPE_CHECKING:
    import pandas as pd

#: A wider model's table lists only its non-zero coefficients, as ``coefficients.csv`` does.
_WIDEST_FULL_TABLE = 1_000_000


class FitSummary:
    """How near the optimum a fit stopped, why, and at what cost. Get one from :meth:`of`."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._fit, self._training, self._features = model._rpdg_fit

    @classmethod
    def of(cls, model: Model) -> FitSummary:
        """The summary of a model that one of our estimators returned. It starts no Spark job.

        A fitted Pipeline, CrossValidator or TrainValidationSplit stands for its one such model.

        Raises
        ------
        ValueError
            For any other model, or one that was saved and loaded.
        """
        ours = _ours(model)
        if len(ours) > 1:
            raise ValueError(f"{model.uid} holds {len(ours)} fitted models: pass one of them.")
        if not ours:
            raise ValueError(
                f"{getattr(model, 'uid', type(model).__name__)} has no fit summary: only a model "
                "that an estimator of rpdg.ml has just fitted has one."
            )
        return cls(ours[0])

    @property
    def objective(self) -> float:
        """The weighted mean loss plus the penalty, in the data's units."""
        return float(self._fit["objective"])

    @property
    def gap(self) -> float | None:
        """A proven bound on the objective less the optimum; None where the problem has none."""
        gap = float(self._fit["gap"])
        return None if math.isnan(gap) else gap

    @property
    def theta(self) -> float | None:
        """The negative binomial's theta, given or estimated; None for any other model."""
        theta = self._fit.get("theta")
        return None if theta is None else float(theta)

    @property
    def converged(self) -> bool:
        """Whether a longer run has nothing to add."""
        return bool(self._fit["converged"])

    @property
    def stopReason(self) -> str:
        """``gap``, ``estimate``, ``exact-fit`` or ``separable`` when the fit converged.

        Otherwise ``max-passes``, ``time-budget`` or ``stalled``.
        """
        return str(self._fit["stopReason"])

    @property
    def passes(self) -> float:
        """The rows that the solver read, for any purpose, over all rows."""
        return float(self._fit["passes"])

    @property
    def sampledShare(self) -> float:
        """The share of the objective's fall, from 0 to 1, that sampled steps made."""
        return float(self._fit["sampledShare"])

    @property
    def resumed(self) -> bool:
        """Whether the fit continued from a checkpoint. Its costs then include the earlier runs'."""
        return bool(self._fit["resumed"])

    @property
    def warnings(self) -> list[str]:
        """What the fit also issued as Python warnings."""
        return list(self._fit["warnings"])

    @property
    def trace(self) -> pd.DataFrame:
        """A row for each stage: passes, jobs, sampledSteps, seconds, objective and gap (or NaN)."""
        import pandas as pd

        return pd.DataFrame(self._fit["trace"]).astype({"objective": float, "gap": float})

    @property
    def candidates(self) -> pd.DataFrame:
        """A row for each penalty that the folds tried, the strongest first; none without folds.

        The columns are regParam, error, stdError, nonZero and chosen.
        """
        import pandas as pd

        kinds = {
            "regParam": float,
            "error": float,
            "stdError": float,
            "nonZero": int,
            "chosen": bool,
        }
        return pd.DataFrame(self._fit["candidates"], columns=list(kinds)).astype(kinds)

    @property
    def coefficients(self) -> pd.DataFrame:
        """The columns ``feature`` and ``coefficient``, and ``class`` for a multinomial model.

        Names come from the features column's metadata, which VectorAssembler writes; a feature
        without one is named by its index. Each class ends with its ``(intercept)``. Above a million
        features, only the non-zero coefficients are listed.
        """
        import pandas as pd

        matrix, intercepts = coefficients_of(self._model)
        names = self._names()
        tables = []
        for output, intercept in enumerate(intercepts):
            row = _row(matrix, output)
            listed = np.flatnonzero(row) if row.size > _WIDEST_FULL_TABLE else np.arange(row.size)
            table = {
                "feature": [*(names.get(j, str(j)) for j in listed.tolist()), "(intercept)"],
                "coefficient": np.append(row[listed], intercept),
            }
            tables.append(pd.DataFrame(table).assign(**{"class": output}))
        whole = pd.concat(tables, ignore_index=True)
        return whole if len(tables) > 1 else whole.drop(columns="class")

    @property
    def inference(self) -> Inference | None:
        """What ``standardErrors`` or ``clusterCol`` asked for, if the fit converged."""
        report = self._fit.get("inference")
        return None if report is None else Inference(report)

    def _names(self) -> dict[int, str]:
        return _feature_names(self._training.select(self._features).schema[0].metadata)

    def __repr__(self) -> str:
        gap = "unknown" if self.gap is None else f"{self.gap:.2e}"
        return (
            f"FitSummary(stop reason {self.stopReason} after {self.passes:.1f} passes, "
            f"objective {self.objective:.10g}, gap {gap})"
        )

    def _repr_html_(self) -> str:
        return _html.summary(self._fit, self.coefficients)


def remember(model: Any, fit: Mapping[str, Any], training: DataFrame) -> None:
    """Keeps the JVM's account of a fit on the Python model, whose copies share it."""
    model._rpdg_fit = (fit, training, model.getFeaturesCol())


def _feature_names(metadata: Mapping[str, Any]) -> dict[int, str]:
    kinds = metadata.get("ml_attr", {}).get("attrs", {}).values()
    return {each["idx"]: each["name"] for kind in kinds for each in kind if "name" in each}


def names_of(model: Any, schema: StructType | None) -> tuple[list[str], list[str]]:
    """A model's features and classes, by a schema or else by its training rows; none if unknown."""
    if schema is None and hasattr(model, "_rpdg_fit"):
        schema = model._rpdg_fit[1].schema
    elif schema is None and model.hasSummary:
        schema = model.summary.predictions.schema
    metadata = {field.name: field.metadata for field in schema or []}
    named = _feature_names(metadata.get(model.getFeaturesCol(), {}))
    complete = len(set(named.values())) == model.numFeatures
    classes = metadata.get(model.getLabelCol(), {}).get("ml_attr", {}).get("vals", [])
    return [named[index] for index in sorted(named)] if complete else [], classes


def coefficients_of(model: Any) -> tuple[Matrix, list[float]]:
    """A linear model's coefficients, a row for each output, and its intercepts."""
    if hasattr(type(model), "coefficientMatrix"):
        return model.coefficientMatrix, model.interceptVector.toArray().tolist()
    if not hasattr(type(model), "coefficients"):
        raise TypeError(f"{type(model).__name__} is not a linear model.")
    row = model.coefficients
    if isinstance(row, SparseVector):
        starts = [0, len(row.values)]
        return SparseMatrix(1, row.size, starts, row.indices, row.values, True), [model.intercept]
    return DenseMatrix(1, len(row), row.toArray(), True), [model.intercept]


def _row(matrix: Matrix, index: int) -> NDArray[np.float64]:
    # PySpark's toArray would make every class of a sparse model dense at once, in a Python loop.
    if isinstance(matrix, SparseMatrix) and matrix.isTransposed:
        entries = slice(matrix.colPtrs[index], matrix.colPtrs[index + 1])
        row = np.zeros(matrix.numCols)
        row[matrix.rowIndices[entries]] = matrix.values[entries]
        return row
    return np.asarray(matrix.toArray()[index])


def _ours(model: Any) -> list[Any]:
    if hasattr(model, "_rpdg_fit"):
        return [model]
    if isinstance(model, PipelineModel):
        return [each for stage in model.stages for each in _ours(stage)]
    if hasattr(model, "bestModel"):
        return _ours(model.bestModel)
    return [each for part in getattr(model, "models", []) for each in _ours(part)]
