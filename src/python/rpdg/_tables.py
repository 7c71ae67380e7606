"""Hands pandas tables to Spark."""

from __future__ import annotations

import contextlib
import importlib.util
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from pyspark.sql import DataFrame, SparkSession, types

#: PySpark sends a table row by row unless this is set. It needs PyArrow.
_ARROW = "spark.sql.execution.arrow.pyspark.enabled"
#: Tells the job that a column's cells are levels, even if they are numbers.
_LEVELS = {"rpdg.levels": True}
_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal")


def session() -> SparkSession:
    """The running session, or else a new one."""
    return SparkSession.getActiveSession() or SparkSession.builder.getOrCreate()


def in_spark(table: DataFrame | pd.DataFrame) -> DataFrame:
    """The same rows in the same order. The index is left behind."""
    if not isinstance(table, pd.DataFrame):
        if not hasattr(table, "sparkSession"):
            kind = f"{type(table).__module__}.{type(table).__name__}"
            raise TypeError(f"A table is a Spark or pandas DataFrame, not a {kind}.")
        return table
    cells, fields = {}, []
    for at, (name, column) in enumerate(table.items()):
        cells[f"c{at}"], typed = _typed(column.reset_index(drop=True))
        levels = str(column.dtype) == "category"
        fields.append(types.StructField(str(name), typed, metadata=_LEVELS if levels else {}))
    spark = session()
    with _by_arrow(spark):
        return spark.createDataFrame(pd.DataFrame(cells), types.StructType(fields))


def in_pandas(table: DataFrame) -> pd.DataFrame:
    with _by_arrow(table.sparkSession), warnings.catch_warnings():
        # It would blame Arrow for a row that the model refuses.
        warnings.filterwarnings("ignore", "toPandas attempted Arrow")
        return table.toPandas()


def _typed(column: pd.Series[Any]) -> tuple[pd.Series[Any], types.DataType]:
    """Spark would guess a type from a few rows, and take a gap among words for the word NaN."""
    kind = pd.api.types.infer_dtype(column, skipna=True)
    present = column.notna()
    if kind == "integer" and column.dtype != np.uint64 and present.all() and column.dtype != object:
        return column.astype("int64"), types.LongType()
    # A whole number among gaps may be an identifier that is too long for a double.
    if kind in _NUMBERS and (kind != "integer" or column[present].abs().max() < 2**53):
        return pd.Series(column.to_numpy(float, na_value=np.nan)), types.DoubleType()
    if present.any() and isinstance(column[present].iloc[0], (list, tuple, np.ndarray)):
        lists = column.map(lambda cell: [float(each) for each in cell], na_action="ignore")
        return lists.where(present, None), types.ArrayType(types.DoubleType())
    # Dates go as text too, since that keeps their hour whatever the session's time zone is.
    return column.astype(str).astype(object).where(present, None), types.StringType()


@contextlib.contextmanager
def _by_arrow(spark: SparkSession) -> Iterator[None]:
    before = spark.conf.get(_ARROW)
    spark.conf.set(_ARROW, importlib.util.find_spec("pyarrow") is not None)
    try:
        yield
    finally:
        spark.conf.set(_ARROW, str(before))
