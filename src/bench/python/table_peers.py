"""The rivals of `--auto`. Each learns from one table of rows, and predicts another.

`tables.py` runs `table_peers.py SIDE TABLE FOLDER BAGS`. It saves the test rows' losses.
"""

import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from interpret.glassbox import ExplainableBoostingClassifier, ExplainableBoostingRegressor
from scipy.special import xlogy
from sklearn.compose import ColumnTransformer
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, PoissonRegressor, Ridge
from sklearn.model_selection import KFold, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, OrdinalEncoder, StandardScaler

from raw_tables import TABLES, Table, read

PENALTIES = np.logspace(0, -7, 15)

# Trees take a text as its commonest words, and at most so many levels of a column.
WORDS = 100
LEVELS = 254


def kinds(table: Table, rows: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The columns of numbers, and those of levels."""
    others = {table.label, table.exposure, *table.text}
    columns = [name for name in rows if name not in others]
    numbers = [name for name in columns if pd.api.types.is_numeric_dtype(rows[name])]
    return numbers, [name for name in columns if name not in numbers]


def losses(table: Table, rows: pd.DataFrame, predicted: np.ndarray) -> np.ndarray:
    """Each row's loss. Takes means, or the probabilities of the classes in sorted order."""
    truth = rows[table.label].to_numpy()
    if table.measure == "logLoss":
        own = predicted[np.arange(len(rows)), np.unique(truth, return_inverse=True)[1]]
        return np.asarray(-np.log(np.maximum(own, 1e-15)))
    if table.measure == "rmse":
        return np.asarray((truth - predicted) ** 2)
    return np.asarray(2 * (xlogy(truth, truth / predicted) - truth + predicted))


def predictions(
    table: Table, model: Any, x: Any, training: pd.DataFrame, new: Any, test: pd.DataFrame
) -> np.ndarray:
    """Fits any estimator of scikit-learn's kind. Counts are fitted as rates."""
    y = training[table.label]
    if table.measure == "logLoss":
        return np.asarray(model.fit(x, y).predict_proba(new))
    if table.exposure is None:
        return np.asarray(model.fit(x, y).predict(new))
    years = training[table.exposure]
    rates = model.fit(x, y / years, sample_weight=years).predict(new)
    return np.asarray(rates * test[table.exposure])


def ridges(
    table: Table, training: pd.DataFrame, test: pd.DataFrame, penalties: np.ndarray
) -> list[np.ndarray]:
    """The predictions at each penalty, each fit starting from the last."""
    numbers, levels = kinds(table, training)
    prepare = ColumnTransformer(
        [
            ("numbers", make_pipeline(SimpleImputer(), StandardScaler()), numbers),
            ("levels", OneHotEncoder(handle_unknown="ignore"), levels),
            *[(name, TfidfVectorizer(), name) for name in table.text],
        ]
    )
    x, new = prepare.fit_transform(training), prepare.transform(test)
    solver = "newton-cg" if table.text else "newton-cholesky"
    logistic = LogisticRegression(solver=solver, tol=1e-6, warm_start=True)
    poisson = PoissonRegressor(solver="newton-cholesky", tol=1e-6, warm_start=True)
    found = []
    for penalty in penalties:
        model = {
            "logLoss": logistic.set_params(C=1 / (penalty * len(training))),
            "rmse": Ridge(alpha=penalty * len(training), tol=1e-6),
            "deviance": poisson.set_params(alpha=penalty),
        }[table.measure]
        found.append(predictions(table, model, x, training, new, test))
    return found


def linear(table: Table, training: pd.DataFrame, test: pd.DataFrame) -> np.ndarray:
    """A ridge whose strength five folds choose."""
    kind = StratifiedKFold if table.measure == "logLoss" else KFold
    errors = np.zeros(len(PENALTIES))
    for fit, held in kind(5, shuffle=True, random_state=1).split(training, training[table.label]):
        path = ridges(table, training.iloc[fit], training.iloc[held], PENALTIES)
        errors += [losses(table, training.iloc[held], each).sum() for each in path]
    best = int(np.argmin(errors))
    return ridges(table, training, test, PENALTIES[best : best + 1])[0]


def for_trees(
    table: Table, training: pd.DataFrame, test: pd.DataFrame, most_levels: int | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Both parts as matrices, and which of their columns are levels."""
    numbers, levels = kinds(table, training)
    codes = OrdinalEncoder(
        handle_unknown="use_encoded_value", unknown_value=np.nan, max_categories=most_levels
    )
    prepare = ColumnTransformer(
        [
            ("levels", codes, levels),
            ("numbers", "passthrough", numbers),
            *[(name, CountVectorizer(max_features=WORDS), name) for name in table.text],
        ],
        sparse_threshold=0,
    )
    x = prepare.fit_transform(training).astype(float)
    return x, prepare.transform(test).astype(float), np.arange(x.shape[1]) < len(levels)


def boosting(table: Table, training: pd.DataFrame, test: pd.DataFrame) -> np.ndarray:
    """Histogram boosting, with as many trees as lower the error on a tenth of the rows."""
    x, new, levelled = for_trees(table, training, test, LEVELS)
    settings = {
        "max_iter": 1000,
        "early_stopping": True,
        "categorical_features": levelled,
        "random_state": 1,
    }
    model = (
        HistGradientBoostingClassifier(**settings)
        if table.measure == "logLoss"
        else HistGradientBoostingRegressor(
            loss="poisson" if table.exposure else "squared_error", **settings
        )
    )
    return predictions(table, model, x, training, new, test)


def explainable(table: Table, training: pd.DataFrame, test: pd.DataFrame, bags: int) -> np.ndarray:
    """InterpretML's boosting machine. It averages over bags, each of which costs as much."""
    x, new, levelled = for_trees(table, training, test, None)
    types = ["nominal" if each else "continuous" for each in levelled]
    settings = {"feature_types": types, "outer_bags": bags, "n_jobs": 1 if bags == 1 else -1}
    model = (
        ExplainableBoostingClassifier(**settings)
        if table.measure == "logLoss"
        else ExplainableBoostingRegressor(
            objective="poisson_deviance" if table.exposure else "rmse", **settings
        )
    )
    return predictions(table, model, x, training, new, test)


def main(side: str, name: str, folder: Path, bags: int) -> None:
    table = TABLES[name]
    training, test = read(table, folder / "training.csv"), read(table, folder / "test.csv")
    sides = {"linear": linear, "boosting": boosting, "explainable": partial(explainable, bags=bags)}
    np.save(folder / f"{side}.npy", losses(table, test, sides[side](table, training, test)))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]), int(sys.argv[4]))
