"""Finds Spark, and the jar that was built for it. Nothing here imports PySpark."""

from __future__ import annotations

import importlib.metadata
import importlib.util
import os
import re
import shutil
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

#: The folder with ``target``, ``submit`` and ``conf``: the wheel's copy, or else the clone.
HOME = _PACKAGE / "_home" if (_PACKAGE / "_home").is_dir() else _PACKAGE.parents[2]

#: For a Spark release and its Scala: the jar's folder, and the command that builds it.
_BUILDS = {
    ("4", "2.13"): ("target", "mvn package -DskipTests"),
    ("3.5", "2.12"): ("target/spark-3.5", "mvn -Pspark-3.5 package -DskipTests"),
}


def version() -> str:
    """The installed version, which the build takes from ``pom.xml``; empty in a bare clone."""
    try:
        return importlib.metadata.version("spark-rpdg")
    except importlib.metadata.PackageNotFoundError:
        return ""


def jar_path(spark_version: str | None = None) -> str:
    """The path of the jar, for ``spark.jars`` or ``--jars``.

    Parameters
    ----------
    spark_version
        The Spark that will load it, such as ``"3.5.1"``. By default, that of the imported
        PySpark, else of the installed Spark, else Spark 4.
    """
    if spark_version is None and "pyspark" in sys.modules:
        spark_version = sys.modules["pyspark"].__version__
    if spark_version is None and (home := spark_home()) is not None:
        return str(jar_for(*versions_in(home)))
    return str(jar_for(spark_version or "4"))


def jar_for(spark: str, scala: str | None = None) -> Path:
    """The jar for these versions, unless ``RPDG_JAR`` names another."""
    if named := os.environ.get("RPDG_JAR"):
        if not Path(named).is_file():
            raise RuntimeError(f"RPDG_JAR names {named}, which does not exist.")
        return Path(named).resolve()
    for (release, its_scala), (folder, command) in _BUILDS.items():
        if f"{spark}.".startswith(f"{release}.") and scala in (None, its_scala):
            jar = HOME / folder / "spark-rpdg.jar"
            if not jar.is_file():
                raise RuntimeError(f"{jar} is missing. In a clone, run: {command}")
            return jar
    found = f"Spark {spark}" + (f" with Scala {scala}" if scala else "")
    raise RuntimeError(
        f"spark-rpdg has jars for Spark 4, and for Spark 3.5 with Scala 2.12, but not for {found}."
    )


def spark_home() -> Path | None:
    """``SPARK_HOME``, else the installed PySpark, else the Spark whose command is on the PATH."""
    if named := os.environ.get("SPARK_HOME"):
        return Path(named)
    candidates = []
    if (spec := importlib.util.find_spec("pyspark")) and spec.origin:
        candidates.append(Path(spec.origin).parent)
    if submit := shutil.which("spark-submit"):
        candidates.append(Path(submit).resolve().parent.parent)
    return next((home for home in candidates if (home / "jars").is_dir()), None)


def versions_in(home: Path) -> tuple[str, str]:
    """The versions of Spark and Scala in a Spark installation."""
    for jar in (home / "jars").glob("spark-core_*.jar"):
        if match := re.fullmatch(r"spark-core_([\d.]+)-(.+)\.jar", jar.name):
            return match[2], match[1]
    raise RuntimeError(f"{home} is not a Spark installation: it has no jars/spark-core_*.jar.")


def require_same_release(jar_version: str) -> None:
    """Refuses a jar of another release, whose Params and messages may differ."""
    if jar_version and version() and jar_version != version():
        raise RuntimeError(
            f"Spark has loaded the jar of spark-rpdg {jar_version}, but the Python package is "
            f"{version()}. Install the same release in both places, and restart Spark."
        )
