"""Scoring on DuckDB, and through MLflow, gives what a model gives on Spark."""

import json
import os
import pickle
import subprocess
import sys
import textwrap
import warnings

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import rpdg
from rpdg import _attach
from tables import ROOT

pytestmark = pytest.mark.classic

CITY = 'it\'s "a" city'


def draw(seed: int, rows: int, shops: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    table = pd.DataFrame(
        {
            "x": random.normal(size=rows),
            CITY: random.choice(np.array(["L'Aquila", "Nîmes", "a\\b", None]), rows),
            "shop": pd.Categorical(random.integers(shops, size=rows)),
            "user": 2**60 + random.integers(shops, size=rows),
            "paid": random.random(rows) < 0.5,
            "visits": pd.array(random.choice(np.array([1, 2, 7, None]), rows), dtype="Int64"),
            "at": pd.Timestamp("2024-01-01")
            + pd.to_timedelta(random.integers(9999, size=rows), "h"),
            "note": [" ".join(random.choice(["Good", "bad", "café"], 2)) for _ in range(rows)],
            "prediction": random.random(rows),
            "y": random.choice(["no", "yes"], rows),
        }
    )
    table.loc[::7, "x"] = np.nan
    return table.assign(zoned=table["at"].dt.tz_localize("UTC").dt.tz_convert("America/Chicago"))


#: Some shops and users are new, and the index is neither sorted nor unique.
NEW = draw(2, 60, 90).set_axis([9, 3, 3] * 20)


@pytest.fixture(scope="module")
def model(spark):
    formula = (
        f"y ~ x * `{CITY}` + shop + paid + visits + at + calendar(zoned) + words(note)"
        " + prediction + (1 | user)"
    )
    with warnings.catch_warnings():
        # The label is noise, and the fit says so.
        warnings.simplefilter("ignore")
        return rpdg.fit(draw(1, 400, 70), formula, reg_param=0.05)


@pytest.fixture(scope="module")
def expected(model):
    return model.predict(NEW)


@pytest.fixture(scope="module")
def output(model, tmp_path_factory):
    model.save(folder := tmp_path_factory.mktemp("outputs") / "saved")
    return folder.rename(folder.with_name("moved [1], it's"))


def assert_same(actual, expected):
    assert_frame_equal(actual, expected, check_dtype=False, rtol=0, atol=1e-9)


def test_a_table_scores_as_on_spark(output, expected):
    scorer = rpdg.Scorer(output)

    assert expected["probability_yes"].nunique() == len(NEW)
    assert_same(scorer.predict(NEW), expected)
    assert_same(scorer.predict(NEW.iloc[:0]), expected.iloc[:0])
    assert_same(scorer.predict(NEW.iloc[:1]), expected.iloc[:1])
    respelt = NEW.rename(columns=str.upper).astype({"X": str, "VISITS": object})
    assert_same(pickle.loads(pickle.dumps(scorer)).results(respelt), expected.iloc[:, -3:])


def test_what_cannot_be_scored_is_refused_by_name(output):
    scorer = rpdg.Scorer(output)

    with pytest.raises(ValueError, match="no column 'visits'"):
        scorer.predict(NEW.drop(columns="visits"))
    with pytest.raises(ValueError, match=r"^Column 'x' holds a cell that is no number"):
        scorer.predict(NEW.assign(x="many"))
    with pytest.raises(ValueError, match="not a folder that train or export wrote"):
        rpdg.Scorer(output.parent)


def test_a_released_registry_scores_once_it_is_exported(spark, tmp_path):
    release = ROOT / "tests-data/format-1/release-1.0.0"
    rows = pd.read_csv(release / "rows.csv")
    with pytest.raises(ValueError, match=r"rpdg export --model \S+/versions/"):
        rpdg.Scorer(release / "registry")

    _attach.attach()
    words = ["export", "--model", release / "registry", "--output", tmp_path / "sql"]
    words += ["--dialect", "duckdb", "--table", "new_rows"]
    args = spark.sparkContext._gateway.new_array(spark._jvm.java.lang.String, len(words))
    for at, word in enumerate(words):
        args[at] = str(word)
    said = spark._jvm.java.io.PrintWriter(spark._jvm.java.io.StringWriter())
    assert spark._jvm.rpdg.cli.Main.run(spark._jsparkSession, said, said, args) == 0

    expected = rpdg.load(release / "registry").predict(rows)
    assert_same(rpdg.Scorer(tmp_path / "sql").predict(rows), expected)


@pytest.mark.parametrize("name", ["smooth", "random", "absorbed", "groups"])
def test_a_released_output_scores_to_the_error_that_it_stored(name):
    output = ROOT / "tests-data/format-2/release-2.0.0/outputs" / name
    rows = pd.read_csv(ROOT / "tests-data/grunfeld.csv")
    labels = np.log(rows["invest"]) if name == "smooth" else rows["invest"]

    errors = rpdg.Scorer(output).predict(rows)["prediction"] - labels
    stored = json.loads((output / "summary.json").read_text())["metrics"]["training"]["rmse"]
    assert (errors**2).mean() ** 0.5 == pytest.approx(stored, rel=1e-9)


def without_java(program: str, *absent: str, cwd) -> pd.DataFrame:
    """Runs a program that finds no other programs and cannot import some modules."""
    NEW.to_pickle(cwd / "new.pickle")
    start = f"""
        import sys
        sys.modules.update(dict.fromkeys({("pyspark", "py4j", *absent)!r}))
        import pandas as pd
        new = pd.read_pickle("new.pickle")
    """
    kept = {name: value for name, value in os.environ.items() if name.startswith(("MLFLOW", "PY"))}
    script = textwrap.dedent(start) + f"{program}.to_pickle('scored.pickle')"
    subprocess.run([sys.executable, "-c", script], cwd=cwd, env=kept | {"PATH": ""}, check=True)
    return pd.read_pickle(cwd / "scored.pickle")


def test_the_scorer_needs_neither_pyspark_nor_java(output, expected, tmp_path):
    program = f"import rpdg; rpdg.Scorer({str(output)!r}).predict(new)"
    assert_same(without_java(program, cwd=tmp_path), expected)


def test_a_logged_model_needs_not_even_this_package(model, expected, tmp_path, monkeypatch):
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    monkeypatch.setenv("MLFLOW_ALLOW_FILE_STORE", "true")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", (tmp_path / "runs").as_uri())
    import mlflow

    import rpdg.mlflow

    with mlflow.start_run():
        logged = rpdg.mlflow.log_model(model)

    program = f"import mlflow; mlflow.pyfunc.load_model({logged.model_uri!r}).predict(new)"
    assert_same(without_java(program, "rpdg", cwd=tmp_path), expected.iloc[:, -3:])
    (requirements,) = tmp_path.rglob("requirements.txt")
    assert "duckdb==" in requirements.read_text()
    assert "spark" not in requirements.read_text()
    assert not list(tmp_path.rglob("report.html"))
