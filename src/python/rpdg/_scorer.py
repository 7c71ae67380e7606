"""Scores pandas tables without a JVM, by a model's SQL on DuckDB.

An MLflow model carries a copy of this file, so it imports nothing else of the package.
"""

from __future__ import annotations

import glob
import json
import os
import re
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

_INDEX = "export.json"
_FORMAT_VERSION = 1
_ROW = "rpdg_row"
_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal")
_REMEDY = (
    "Write it with `rpdg export --model {} --dialect duckdb --table new_rows --output DIR`, "
    "and load that folder."
)


class Scorer:
    """A model that predicts without Spark or Java. Threads may share it.

    Parameters
    ----------
    path
        A local folder that ``train`` or ``save`` wrote, a registry for its current model, or the
        ``--output`` of ``export --dialect duckdb``.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        import duckdb

        #: The folder of the SQL that it runs.
        self.folder = _locate(Path(path).resolve())
        index = _read_index(self.folder)
        #: The columns that a table must have.
        self.columns: list[str] = index["columns"]
        self._table: str = index["table"][0]
        self._added: list[str] = index["added"]
        names = ", ".join('"' + name.replace('"', '""') + '"' for name in self._added)
        query = (self.folder / "query.sql").read_bytes().decode()
        self._query = f"SELECT {names} FROM ({query}) ORDER BY {_ROW}"

        self._database = duckdb.connect(config={"autoinstall_known_extensions": False})
        self._database.execute("SET VARIABLE rpdg_folder = ?", [glob.escape(str(self.folder))])
        self._database.execute((self.folder / "tables.sql").read_bytes().decode())
        self._database.execute("SET enable_external_access = false")

    def predict(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table with the columns that ``rpdg predict`` adds. It keeps its index."""
        added = self.results(table)
        taken = {name.lower() for name in self._added}
        names = []
        for name in table.columns:
            while str(name).lower() in taken:
                name = f"input_{name}"
            taken.add(str(name).lower())
            names.append(name)
        return table.set_axis(names, axis=1).assign(**{n: added[n].array for n in self._added})

    def results(self, table: pd.DataFrame) -> pd.DataFrame:
        """Only the added columns. A cell that the model cannot read raises a ``ValueError``."""
        import duckdb

        if not isinstance(table, pd.DataFrame):
            kind = f"{type(table).__module__}.{type(table).__name__}"
            raise TypeError(f"A Scorer takes a pandas DataFrame, not a {kind}.")
        names = [str(name) for name in table.columns]
        cells = {name: _typed(table.iloc[:, _find(name, names)]) for name in self.columns}
        rows = pd.DataFrame({**cells, _ROW: np.arange(len(table))})
        with self._database.cursor() as session:
            try:
                added = session.register(self._table, rows).execute(self._query).df()
            except duckdb.InvalidInputException as problem:
                raise ValueError(str(problem).removeprefix("Invalid Input Error: ")) from None
        return added.set_axis(table.index)

    def __reduce__(self) -> tuple[type[Scorer], tuple[Path]]:
        return type(self), (self.folder,)


def _locate(path: Path) -> Path:
    """The folder with the index of an export."""
    marker = path / "_RPDG"
    if marker.is_file() and marker.read_text(encoding="utf-8").strip() == "registry":
        if not (path / "current").is_file():
            raise ValueError(f"The registry {path} has no published model yet.")
        path /= (path / "current").read_text(encoding="utf-8").strip()
    for folder in (path / "sql", path):
        if (folder / _INDEX).is_file():
            return folder
    if (path / "scoring.json").is_file():
        raise ValueError(f"{path} is of a release that stored no SQL. {_REMEDY.format(path)}")
    raise ValueError(f"{path} is not a folder that train or export wrote.")


def _read_index(folder: Path) -> dict[str, Any]:
    index: dict[str, Any] = json.loads((folder / _INDEX).read_bytes())
    if index["formatVersion"] > _FORMAT_VERSION:
        raise ValueError(f"{folder} was written by a newer release than this one.")
    if "absent" in index:
        raise ValueError(f"{index['absent']} {_REMEDY.format(folder.parent)}")
    if index["dialect"] != "duckdb" or len(index["table"]) > 1:
        raise ValueError(f"{folder} is for another dialect or a schema. {_REMEDY.format('MODEL')}")
    return index


def _find(column: str, names: list[str]) -> int:
    """As ``predict`` finds it: as written, or else whatever its case, spaces, dots and dashes."""

    def key(name: str) -> str:
        return re.sub(r"[\s._-]+", "", unicodedata.normalize("NFC", name)).lower()

    found = [at for at, name in enumerate(names) if name == column]
    found = found or [at for at, name in enumerate(names) if key(name) == key(column)]
    if len(found) != 1:
        count = "more than one" if found else "no"
        raise ValueError(f"The table has {count} column {column!r}, which the model needs.")
    return found[0]


def _typed(column: pd.Series[Any]) -> pd.Series[Any]:
    """Numbers, times, lists or else text. DuckDB would guess a type from a few of the cells."""
    column = column.reset_index(drop=True)
    if column.dtype.kind in "iu" or (column.dtype.kind == "M" and column.dt.tz is None):
        return column
    kind = pd.api.types.infer_dtype(column, skipna=True)
    present = column.notna()
    # A whole number among gaps may be an identifier that is too long for a double.
    if kind in _NUMBERS and (kind != "integer" or column[present].abs().max() < 2**53):
        return pd.Series(column.to_numpy(float, na_value=np.nan))
    if present.any() and isinstance(column[present].iloc[0], (list, tuple, np.ndarray)):
        lists = column.map(lambda cell: [float(each) for each in cell], na_action="ignore")
        return lists.where(present, None)
    # A time with a zone goes as text too, since that keeps its hour.
    return column.astype(str).astype(object).where(present, "")


class _Pyfunc:
    """What MLflow asks of a model."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer

    def predict(self, model_input: Any, params: dict[str, Any] | None = None) -> pd.DataFrame:
        return self._scorer.results(pd.DataFrame(model_input))


def _load_pyfunc(path: str) -> _Pyfunc:
    return _Pyfunc(Scorer(path))
