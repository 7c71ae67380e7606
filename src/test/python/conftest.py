"""One Spark for all tests: in this process, or with ``--connect`` a server on loopback."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator

import pytest
from pyspark.sql import SparkSession

import tables
from connect_server import ConnectServer

SETTINGS = {
    "spark.master": "local[2]",
    "spark.log.level": "ERROR",
    "spark.sql.shuffle.partitions": "2",
    "spark.ui.showConsoleProgress": "false",
    # Short runs spend most of their time in the second compiler.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
}


def pytest_addoption(parser):
    parser.addoption("--connect", action="store_true", help="test through a Spark Connect server")


def pytest_configure():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    # The tests are of the installed PySpark.
    for name in ("SPARK_HOME", "SPARK_REMOTE", "RPDG_JAR", "RPDG_PROGRESS"):
        os.environ.pop(name, None)


def pytest_collection_modifyitems(config, items):
    other = "classic" if config.getoption("--connect") else "connect"
    config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(other)])
    items[:] = [item for item in items if not item.get_closest_marker(other)]


@pytest.fixture(scope="session")
def server(request, tmp_path_factory) -> Iterator[ConnectServer | None]:
    if not request.config.getoption("--connect"):
        yield None
        return
    with ConnectServer(tmp_path_factory.mktemp("server"), SETTINGS) as running:
        yield running


@pytest.fixture(scope="session")
def spark(server) -> Iterator[SparkSession]:
    """A session that was not told of the jar, as in a notebook."""
    if server:
        session = SparkSession.builder.remote(server.url).getOrCreate()
    else:
        settings = {**SETTINGS, "spark.ui.enabled": "false"}
        session = SparkSession.builder.config(map=settings).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def cached_rdds(spark, server):
    """Counts the RDDs that the driver has cached."""
    return server.cached_rdds if server else lambda: spark._jsc.getPersistentRDDs().size()


@pytest.fixture(scope="session")
def raw(spark, tmp_path_factory):
    """The columns of ``tables.ROWS``."""
    path = tmp_path_factory.mktemp("tables") / "rows.csv"
    tables.ROWS.to_csv(path, index=False)
    schema = ", ".join(f"`{name}` double" for name in tables.ROWS)
    return spark.read.csv(str(path), schema=schema, header=True)


@pytest.fixture(scope="session")
def data(raw):
    """``raw`` with the column ``features``."""
    frame = tables.assembler().transform(raw).cache()
    frame.count()
    return frame
