"""Regularised linear models on Apache Spark. The estimators are in :mod:`rpdg.ml`."""

from rpdg._jars import jar_path, version

__all__ = ["jar_path"]
__version__ = version()
