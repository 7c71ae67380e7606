"""Puts the jar into a Spark that is already running."""

from __future__ import annotations

import contextlib
import functools
import threading
from typing import Any

from pyspark.ml.util import JavaMLReader

from rpdg import _jars

_LEAST_JAVA = 17

_lock = threading.Lock()


def attach() -> None:
    """Makes our classes known to this process's driver and its executors, if there is one."""
    context = running_context()
    if context is None:
        return
    with _lock:
        if not getattr(context, "_rpdg_attached", False):
            _attach(context)
            context._rpdg_attached = True


def attach_before_loading() -> None:
    """Has PySpark call :func:`attach` before it loads anything.

    The JVM reads a saved Pipeline's stages before any of our Python code runs, and the session may
    have begun after the import, so there is no other moment for it.
    """
    original = JavaMLReader.__init__

    @functools.wraps(original)
    def attaching(reader: Any, *args: Any, **kwargs: Any) -> None:
        # What is being loaded may have no need of the jar.
        with contextlib.suppress(RuntimeError):
            attach()
        original(reader, *args, **kwargs)

    JavaMLReader.__init__ = attaching  # type: ignore[method-assign,assignment]


def running_context() -> Any:
    """This process's SparkContext, or None."""
    try:
        from pyspark import SparkContext
    except ImportError:  # pyspark-client has no JVM
        return None
    return SparkContext._active_spark_context


def _attach(context: Any) -> None:
    # The JVM outlives a stopped context, and a new context's executors need the jar again.
    gateway, jvm = context._gateway, context._jvm
    if not _has_class(jvm, "rpdg.ml.FitSummary"):
        gateway._rpdg_jar = _add_to_driver(context)
    _jars.require_same_release(jvm.rpdg.bridge.FitRun.version())
    # A local executor shares the driver's classes, and must not load copies of its own.
    if hasattr(gateway, "_rpdg_jar") and not context._jsc.isLocal():
        context._jsc.addJar(gateway._rpdg_jar)


def _has_class(jvm: Any, name: str) -> bool:
    from py4j.java_gateway import JavaClass

    return isinstance(getattr(jvm, name), JavaClass)


def _add_to_driver(context: Any) -> str:
    from py4j.protocol import Py4JError

    jvm = context._jvm
    java = jvm.java.lang.System.getProperty("java.specification.version")
    if float(java) < _LEAST_JAVA:
        raise RuntimeError(
            f"spark-rpdg needs Java {_LEAST_JAVA} or later, but Spark runs on {java}."
        )
    scala = ".".join(jvm.scala.util.Properties.versionNumberString().split(".")[:2])
    jar = _jars.jar_for(context.version, scala)
    try:
        url = jvm.java.io.File(str(jar)).toURI()
        loader = _application_loader(context)
        if loader is not None:
            loader.addURL(url.toURL())
        if _has_class(jvm, "rpdg.ml.FitSummary"):
            return str(url.toString())
    except Py4JError:
        pass  # The platform forbids the call.
    raise RuntimeError(
        "This platform cannot take a jar once Spark has started. Add this line to the cluster's "
        f"Spark configuration, with a path that the driver can read, and restart: spark.jars {jar}"
    )


def _application_loader(context: Any) -> Any:
    """The loader that ``--jars`` fills: the outermost open one, which every thread sees."""
    from py4j.java_gateway import is_instance_of

    loader = context._jvm.java.lang.Thread.currentThread().getContextClassLoader()
    outermost = None
    while loader is not None:
        if is_instance_of(context._gateway, loader, "org.apache.spark.util.MutableURLClassLoader"):
            outermost = loader
        elif outermost is not None:
            break
        loader = loader.getParent()
    return outermost
