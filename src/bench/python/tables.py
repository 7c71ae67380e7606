"""Sets `rpdg train --auto` beside a cross-validated scikit-learn pipeline on raw tables.

Both get the same seeded three quarters of a table, and are scored on the rest. rpdg is told only
the label, and the exposure if there is one. The pipeline is told the loss and each column's use.

    python src/bench/python/tables.py DATA_FOLDER [--rpdg COMMAND] [--only NAME ...]
"""

import argparse
import json
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn import metrics
from sklearn.compose import ColumnTransformer
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, PoissonRegressor, Ridge
from sklearn.model_selection import KFold, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

PENALTIES = np.logspace(0, -7, 15)


@dataclass(frozen=True)
class Table:
    file: str
    label: str
    measure: str
    exposure: str | None = None
    ignore: tuple[str, ...] = ()
    text: tuple[str, ...] = ()
    delimiter: str = ","
    header: bool = True


TABLES = {
    "adult": Table("adult.csv.gz", "c15", "logLoss", header=False),
    "bank": Table("bank.csv.gz", "y", "logLoss", delimiter=";"),
    "california-housing": Table("california-housing.csv.gz", "median_house_value", "rmse"),
    "covtype15k": Table("covtype15k.csv.gz", "Cover_Type", "logLoss", ignore=("Id",)),
    "motor-claims": Table("motor-claims.csv.gz", "ClaimNb", "deviance", "Exposure", ("IDpol",)),
    "titanic": Table("titanic.csv", "survived", "logLoss", ignore=("ticket",), text=("name",)),
    "sms-spam": Table("sms-spam.csv", "type", "logLoss", text=("text",)),
    "attrition": Table("attrition.csv", "Attrition", "logLoss", ignore=("EmployeeNumber",)),
    "breast-cancer": Table("breast-cancer.csv", "diagnosis", "logLoss", ignore=("id",)),
    "diamonds": Table("diamonds.csv", "price", "rmse"),
    "german-credit": Table("german-credit.csv", "default", "logLoss"),
}


def split(table: Table, data: Path, folder: Path) -> tuple[Path, Path]:
    """Writes both parts with their cells as they are published."""
    rows = pd.read_csv(
        data / table.file,
        sep=table.delimiter,
        header=0 if table.header else None,
        dtype=str,
        keep_default_na=False,
    )
    held = np.random.default_rng(1).random(len(rows)) < 0.25
    parts = folder / "training.csv", folder / "test.csv"
    for part, chosen in zip(parts, (~held, held), strict=True):
        rows[chosen].to_csv(part, sep=table.delimiter, header=table.header, index=False)
    return parts


def read(table: Table, part: Path) -> pd.DataFrame:
    header = 0 if table.header else None
    rows = pd.read_csv(part, sep=table.delimiter, header=header, skipinitialspace=True)
    return rows if table.header else rows.rename(columns=lambda at: f"c{at + 1}")


def preparation(table: Table, rows: pd.DataFrame) -> ColumnTransformer:
    others = {table.label, table.exposure, *table.ignore, *table.text}
    columns = [name for name in rows if name not in others]
    numbers = [name for name in columns if pd.api.types.is_numeric_dtype(rows[name])]
    levels = [name for name in columns if name not in numbers]
    return ColumnTransformer(
        [
            ("numbers", make_pipeline(SimpleImputer(), StandardScaler()), numbers),
            ("levels", OneHotEncoder(handle_unknown="ignore"), levels),
            *[(name, TfidfVectorizer(), name) for name in table.text],
        ]
    )


def errors(
    table: Table, training: pd.DataFrame, test: pd.DataFrame, penalties: np.ndarray
) -> list[float]:
    """The error on the test rows at each ridge penalty, each fit starting from the last."""
    prepare = preparation(table, training)
    x, new = prepare.fit_transform(training), prepare.transform(test)
    y, truth = training[table.label], test[table.label]
    solver = "newton-cg" if table.text else "newton-cholesky"
    logistic = LogisticRegression(solver=solver, tol=1e-6, warm_start=True)
    poisson = PoissonRegressor(solver="newton-cholesky", tol=1e-6, warm_start=True)
    found = []
    for penalty in penalties:
        if table.measure == "logLoss":
            logistic.set_params(C=1 / (penalty * len(y))).fit(x, y)
            error = metrics.log_loss(truth, logistic.predict_proba(new), labels=logistic.classes_)
        elif table.measure == "rmse":
            ridge = Ridge(alpha=penalty * len(y), tol=1e-8).fit(x, y)
            error = metrics.root_mean_squared_error(truth, ridge.predict(new))
        else:
            years = training[table.exposure]
            poisson.set_params(alpha=penalty).fit(x, y / years, sample_weight=years)
            expected = poisson.predict(new) * test[table.exposure]
            error = metrics.mean_poisson_deviance(truth, expected)
        found.append(float(error))
    return found


def peer(table: Table, training: pd.DataFrame, test: pd.DataFrame) -> float:
    kind = StratifiedKFold if table.measure == "logLoss" else KFold
    folds = kind(5, shuffle=True, random_state=1).split(training, training[table.label])
    by_fold = [errors(table, training.iloc[a], training.iloc[b], PENALTIES) for a, b in folds]
    best = int(np.argmin(np.mean(by_fold, axis=0)))
    return errors(table, training, test, PENALTIES[best : best + 1])[0]


def ours(table: Table, command: str, training: Path, test: Path) -> dict[str, float]:
    """The folds choose the penalty, so the validation rows are only measured."""
    output = training.parent / "fit"
    options = ["--auto", "--label", table.label, "--input", str(training)]
    options += ["--validation", str(test), "--output", str(output)]
    options += ["--exposure", table.exposure] if table.exposure else []
    subprocess.run([*shlex.split(command), "train", *options], check=True, stdout=2)
    summary = json.loads((output / "summary.json").read_text())
    return {
        "error": summary["metrics"]["validation"][table.measure],
        "constant": summary["heldOut"]["constant"],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rpdg", default="submit/rpdg")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES))
    arguments = parser.parse_args()
    print("| Table | Measure | Constant | scikit-learn | `--auto` | Difference |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name in arguments.only:
        table = TABLES[name]
        with tempfile.TemporaryDirectory() as folder:
            training, test = split(table, arguments.data, Path(folder))
            own = ours(table, arguments.rpdg, training, test)
            theirs = peer(table, read(table, training), read(table, test))
        print(
            f"| {name} | `{table.measure}` | {own['constant']:.5g} | {theirs:.5g} "
            f"| {own['error']:.5g} | {own['error'] / theirs - 1:+.2%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
