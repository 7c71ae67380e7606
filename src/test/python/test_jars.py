"""Finding Spark, and the jar for it."""

import sys

import pytest

import rpdg
from rpdg import __main__, _jars


@pytest.fixture
def home(tmp_path, monkeypatch):
    for folder in ("target", "target/spark-3.5"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "spark-rpdg.jar").touch()
    monkeypatch.setattr(_jars, "HOME", tmp_path)
    return tmp_path


def test_the_jar_follows_sparks_version(home):
    assert rpdg.jar_path("4.0.1") == str(home / "target/spark-rpdg.jar")
    assert rpdg.jar_path("3.5.1-amzn-0") == str(home / "target/spark-3.5/spark-rpdg.jar")


@pytest.mark.parametrize(
    ("core", "message"),
    [
        ("spark-core_2.12-3.4.1.jar", "not for Spark 3.4.1 with Scala 2.12."),
        ("spark-core_2.13-3.5.1.jar", "not for Spark 3.5.1 with Scala 2.13."),
        ("other.jar", "is not a Spark installation"),
    ],
)
def test_the_command_refuses_a_spark_that_has_no_jar(tmp_path, monkeypatch, capsys, core, message):
    (tmp_path / "jars").mkdir()
    (tmp_path / "jars" / core).touch()
    monkeypatch.setenv("SPARK_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "argv", ["rpdg", "train"])

    with pytest.raises(SystemExit) as caught:
        __main__.main()

    assert caught.value.code == 2
    assert message in capsys.readouterr().err


def test_a_jar_of_another_release_is_refused():
    with pytest.raises(
        RuntimeError, match=rf"1\.0\.0, but the Python package is {rpdg.__version__}"
    ):
        _jars.require_same_release("1.0.0")
