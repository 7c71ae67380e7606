"""Programs that start a Spark of their own, as users' do."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import rpdg
import tables
from connect_server import SPARK_SUBMIT, ConnectServer
from tables import ROOT

pytestmark = pytest.mark.launch
QUICK_JVM = "-XX:TieredStopAtLevel=1"


@pytest.fixture(autouse=True)
def fresh_environment(monkeypatch):
    # A Connect session in this process sets the first.
    monkeypatch.delenv("SPARK_CONNECT_MODE_ENABLED", raising=False)
    monkeypatch.setenv("SPARK_SUBMIT_OPTS", QUICK_JVM)
    monkeypatch.setenv("RPDG_CLASS_ARCHIVE", "0")


def run(*command, cwd, **environment) -> str:
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_command_trains_and_spark_submit_predicts(tmp_path):
    tables.ROWS[[*tables.NAMES, "label"]].to_csv(tmp_path / "rows.csv", index=False)
    command = Path(sys.executable).with_name("rpdg")

    train = "train --input rows.csv --label label --reg-param 0.05 --output model"
    run(command, *train.split(), cwd=tmp_path)
    predict = "predict --model model --input rows.csv --output scored"
    run(SPARK_SUBMIT, rpdg.jar_path(), *predict.split(), cwd=tmp_path)

    summary = json.loads((tmp_path / "model/summary.json").read_text())
    assert summary["objective"] == approx(tables.logistic(0.05)[1], rel=1e-6)
    assert any((tmp_path / "scored").iterdir())


def test_the_readmes_example(tmp_path):
    example = re.search(r"(?s)```python\n(.*?)```", (ROOT / "README.md").read_text())[1]
    (tmp_path / "tests-data").symlink_to(ROOT / "tests-data")

    printed = run(sys.executable, "-c", example, cwd=tmp_path)

    assert "log(monthly_fee)" in printed
    assert "probability_yes" in printed
    assert float(re.search(r"(?m)^\d\S*$", printed)[0]) < 1e-6


def test_the_jar_reaches_executors_that_are_already_running(tmp_path):
    tables.ROWS.to_csv(tmp_path / "rows.csv", index=False)
    script = Path(__file__).with_name("late_import.py")

    refusal, objective = run(sys.executable, script, cwd=tmp_path).splitlines()[-2:]

    assert refusal.endswith(f"restart: spark.jars {rpdg.jar_path()}")
    assert float(objective) == approx(tables.logistic(0.05)[1], rel=1e-6)


@pytest.mark.connect
def test_a_server_without_the_jar_is_told_the_line_to_add(tmp_path):
    program = """if True:
        from pyspark.sql import SparkSession
        from rpdg.ml import RpdgLinearRegression

        rows = SparkSession.builder.getOrCreate().range(3)
        try:
            RpdgLinearRegression().fit(rows)
        except RuntimeError as refusal:
            print(refusal)
    """
    with ConnectServer(tmp_path, {"spark.master": "local"}, with_jar=False) as server:
        said = run(sys.executable, "-c", program, cwd=tmp_path, SPARK_REMOTE=server.url)

    assert said.endswith(f"restart it: spark.jars {rpdg.jar_path()}\n")


def test_the_notebook_shows_its_plots(tmp_path):
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "docs/example.ipynb", as_version=4)

    nbclient.execute(notebook, cwd=str(ROOT / "docs"), kernel_name="python3")

    nbformat.write(notebook, tmp_path / "example.ipynb")
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    assert sum("image/png" in each for each in shown) == 1
    assert sum("<iframe" in each.get("text/html", "") for each in shown) == 1
    assert "FitWarning" not in str(outputs)
    assert "ConvergenceWarning" not in str(outputs)
