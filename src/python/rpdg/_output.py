"""What a formula's model offers beyond MLlib's. Its Java half is ``rpdg.ml.RpdgFormulaModel``."""

from __future__ import annotations

import functools
import html
import io
import json
import os
import threading
from typing import Any, TypeVar

import pandas as pd
from pyspark.ml.param import TypeConverters as As
from pyspark.ml.util import JavaMLWritable
from pyspark.ml.wrapper import JavaModel
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from rpdg import _tables
from rpdg._declare import accessors, twin
from rpdg._problems import plain_errors

T = TypeVar("T", DataFrame, pd.DataFrame)

#: A request is a Param of its model for a moment, which no other thread's transform may see.
_requesting = threading.RLock()


class ModelOutput(JavaModel, JavaMLWritable):
    """A model that predicts from raw columns, with all that ``train`` writes about it."""

    predictionCol = twin(As.toString, "The column of predictions.")
    getPredictionCol, setPredictionCol = accessors(predictionCol)
    connectRequest = twin(As.toString, "For internal use.")

    #: Whether ``rpdg.retrain`` published it, as which version, and why; None from anything else.
    published: bool | None = None
    version: int | None = None
    reason: str | None = None

    def __init__(self, java_model: Any = None) -> None:
        super().__init__(java_model)
        self._setDefault(predictionCol="prediction")

    def predict(self, table: T, interval: float | None = None, explain: bool = False) -> T:
        """A table of the same kind, with the columns that ``rpdg predict`` adds.

        A Spark table's are computed when it is used. A pandas table keeps its index.

        Parameters
        ----------
        interval
            A level such as 0.95, which adds the mean's limits ``lower`` and ``upper``. The fit must
            have had ``standard_errors`` or ``cluster``.
        explain
            Adds ``contribution_base`` and a ``contribution_TERM`` for each term. They sum to the
            margin.
        """
        request = "explain" if explain else "predict"
        if interval is not None:
            if not 0 < interval < 1:
                raise ValueError(f"`interval` must be between 0 and 1, not {interval}.")
            request += f" {float(interval)}"
        with plain_errors():
            scored = self._request(request, _tables.in_spark(table))
            if not isinstance(table, pd.DataFrame):
                return scored
            width = table.shape[1]
            names = [f"c{at}" for at in range(len(scored.columns))]
            added = _tables.in_pandas(scored.toDF(*names).select(names[width:]))
        own = [old if str(old) == new else new for old, new in zip(table.columns, scored.columns)]
        result = pd.concat([table.reset_index(drop=True), added], axis=1)
        return result.set_axis(own + scored.columns[width:], axis=1).set_axis(table.index)

    @functools.cached_property
    def summary(self) -> dict[str, Any]:
        """As ``summary.json``."""
        summary: dict[str, Any] = json.loads(self._text("summary.json"))
        return summary

    @property
    def coefficients(self) -> pd.DataFrame:
        """As ``coefficients.csv``."""
        return self.table("coefficients")

    @property
    def inference(self) -> pd.DataFrame | None:
        """As ``inference.csv``; None unless the fit had ``standard_errors`` or ``cluster``."""
        return self.table("inference") if "inference" in self.summary else None

    @property
    def effects(self) -> pd.DataFrame:
        """As ``effects.csv``: each term's curve or levels, on the margin's scale."""
        return self.table("effects")

    @property
    def groups(self) -> pd.DataFrame | None:
        """As ``groups.csv``, with the verdict of each group; None unless the fit had ``by``."""
        return self.table("groups") if "groups" in self.summary else None

    @property
    def entities(self) -> pd.DataFrame:
        """As ``entities/``: the ``term``, ``level`` and ``effect`` of random and absorbed terms."""
        with plain_errors():
            return _tables.in_pandas(self._request("entities", _tables.session().range(0)))

    def marginal_effects(self, table: DataFrame | pd.DataFrame) -> pd.DataFrame:
        """How the mean prediction for a table's rows changes with each column.

        A number has its average slope, and a level its average difference from the baseline. With
        standard errors, each has its ``stdError`` and the 95% limits ``lower`` and ``upper``.
        """
        with plain_errors():
            found = self._request("marginalEffects", _tables.in_spark(table))
            # A Connect server would read the table again if it were asked for the columns too.
            rows = [row.asDict() for row in found.collect()]
        numbers = ["effect", "stdError", "lower", "upper"]
        effects = pd.DataFrame(rows, columns=["column", "level", "baseline", *numbers])
        return effects.astype(dict.fromkeys(numbers, float))

    def table(self, name: str) -> pd.DataFrame:
        """One of the output's CSV files, such as ``"path"``, ``"folds"`` or ``"trace"``."""
        return pd.read_csv(
            io.StringIO(self._text(f"{name}.csv")),
            dtype=dict.fromkeys(("feature", "class", "group", "term", "value"), str),
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes what ``train`` would. ``overwrite`` replaces only an earlier such output."""
        with plain_errors():
            (self.write().overwrite() if overwrite else self.write()).save(os.fspath(path))

    def __repr__(self) -> str:
        facts = (f"{key}={self.summary.get(key)!r}" for key in ("formula", "loss", "verdict"))
        return f"{type(self).__name__}({', '.join(facts)})"

    def _repr_html_(self) -> str:
        # In a frame, the report's styles and the notebook's leave each other alone.
        page = html.escape(self._text("report.html"))
        style = "width:100%;height:48em;border:0;resize:vertical"
        return f'<iframe title="Report" sandbox style="{style}" srcdoc="{page}"></iframe>'

    def _text(self, name: str) -> str:
        if is_remote():
            found = [row[0] for row in self._request(name, _tables.session().range(0)).collect()]
            text = found[0] if found else None
        else:
            java: Any = self._java_obj
            text = java.file(name).orElse(None)
        if text is None:
            raise ValueError(f"This model's output has no {name}.")
        return str(text)

    def _request(self, request: str, dataset: DataFrame) -> DataFrame:
        with _requesting:
            self._set(connectRequest=request)
            try:
                return self._transform(dataset)
            finally:
                self._set(connectRequest="")
                if not is_remote():
                    self._transfer_params_to_java()

    def _transform(self, dataset: DataFrame) -> DataFrame:
        with _requesting, plain_errors():
            return super()._transform(dataset)
