"""The commands train and retrain as functions of a table."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Union

import pandas as pd
from pyspark.sql import DataFrame

from rpdg import _params, _tables
from rpdg._problems import FitWarning, plain_errors, warn
from rpdg.ml import RpdgFormula, RpdgFormulaModel

if TYPE_CHECKING:
    from typing_extensions import Unpack

Place = Union[str, "os.PathLike[str]"]
Table = Union[DataFrame, pd.DataFrame, Place]


def fit(
    table: Table, /, formula: str | None = None, **options: Unpack[_params.TrainOptions]
) -> RpdgFormulaModel:
    """Fits a model to raw columns, as ``rpdg train`` does.

    Parameters
    ----------
    table
        A Spark or pandas DataFrame, or the path of files.
    formula
        In R's notation, such as ``"y ~ log(x) + a*b"``. Without one, give ``label``.
    options
        Those of ``train``, with underscores: ``loss="poisson"``, ``reg_param=[0.1, 0.01]``,
        ``lower_bound={"age": 0}``, ``standard_errors="robust"``, ``auto=True``.
    """
    return _run("train", _params.TrainOptions, table, {"formula": formula, **options})


def retrain(
    table: Table, /, formula: str | None = None, **options: Unpack[_params.RetrainOptions]
) -> RpdgFormulaModel:
    """Fits from the current model of ``registry``, and publishes the result if it is sound.

    It returns the new model either way, and warns if that was held back: see its ``published``,
    ``version`` and ``reason``. ``rpdg.load(registry)`` always gives the one to use.
    """
    model = _run("retrain", _params.RetrainOptions, table, {"formula": formula, **options})
    if not model.published:
        warn(f"The model was not published: {model.reason}.", FitWarning)
    return model


def load(path: Place) -> RpdgFormulaModel:
    """Reads what ``save`` or ``rpdg train`` wrote, or the current model of a registry."""
    _tables.session()
    with plain_errors():
        return RpdgFormulaModel.load(os.fspath(path))


def _run(command: str, keywords: type, table: Table, given: dict[str, Any]) -> RpdgFormulaModel:
    known = ["formula", *keywords.__annotations__]
    for name in given.keys() - known:
        hint = "".join(f" Did you mean {n}?" for n in difflib.get_close_matches(name, known, 1))
        raise TypeError(f"{command} has no option {name}.{hint}")
    options = {name: _plain(value) for name, value in given.items()}
    if isinstance(table, (str, os.PathLike)):
        options["input"] = os.fspath(table)
        rows = _tables.session().range(0)
    else:
        rows = _tables.in_spark(table)
    flags = {"--" + name.replace("_", "-"): f"`{name}`" for name in known}

    def spell(message: str) -> str:
        """Has a message say ``max_levels`` where the command would say ``--max-levels``."""
        return re.sub(r"--[a-z-]*[a-z]", lambda flag: flags.get(flag[0], flag[0]), message)

    return RpdgFormula()._fit_all(rows, {"command": command, "options": options}, spell)[0]


def _plain(value: Any) -> Any:
    """A value as the command line would write it, or a list of such."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return [f"{name}={each}" for name, each in value.items()]
    return [str(each) for each in value] if isinstance(value, Iterable) else str(value)
