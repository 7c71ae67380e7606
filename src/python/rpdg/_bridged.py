"""An estimator whose Params are in Python, and whose fit runs in the JVM."""

from __future__ import annotations

import contextlib
import difflib
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from pyspark.ml.common import _py2java
from pyspark.ml.linalg import DenseVector
from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.wrapper import JavaModel, JavaParams
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from rpdg import _classic, _connect
from rpdg._attach import attach, running_context
from rpdg._declare import Twin
from rpdg._problems import ConvergenceWarning, FitWarning, plain_errors, warn
from rpdg._progress import ProgressLine

if TYPE_CHECKING:
    from typing_extensions import Self

M = TypeVar("M", bound=JavaModel)


class BridgedEstimator(JavaParams, Generic[M]):
    """Shows a fit's progress and warnings, and cancels it on an interrupt."""

    def __init_subclass__(cls) -> None:
        """Lists the Params in the constructor's signature, for ``help`` and completion."""
        super().__init_subclass__()
        if cls.__module__ == "rpdg.ml":
            cls._java_class = f"rpdg.ml.{cls.__name__}"
            cls.__init__.__signature__ = _signature(cls)  # type: ignore[attr-defined]

    _java_class: str

    def __init__(self, **params: Any) -> None:
        if is_remote() and not hasattr(JavaParams._new_java_obj, "__wrapped__"):
            raise RuntimeError("Spark Connect runs MLlib's estimators, and ours, from Spark 4.0.")
        if not is_remote() and running_context() is None:
            raise RuntimeError(f"Start a SparkSession before making a {type(self).__name__}.")
        attach()
        super().__init__()
        self._java_obj = self._new_java_obj(self._java_class, self.uid)
        for param in self.params:
            if isinstance(param, Twin) and param.default is not None:
                self._setDefault(**{param.name: param.default})
        self.setParams(**params)

    def setParams(self, **params: Any) -> Self:
        """Sets Params by keyword. A value of None leaves its Param as it is."""
        names = [param.name for param in self.params]
        for name in params.keys() - names:
            hint = "".join(f" Did you mean {n}?" for n in difflib.get_close_matches(name, names, 1))
            raise TypeError(f"{type(self).__name__} has no Param {name}.{hint}")
        return self._set(**{name: value for name, value in params.items() if value is not None})

    def clear(self, param: Param[Any]) -> None:
        """Returns a Param to its default."""
        super().clear(param)
        # PySpark's does nothing over Connect.
        self._paramMap.pop(param, None)

    def _set(self, **params: Any) -> Self:
        super()._set(**params)
        # Connect cannot send an empty list, which is the default wherever it is allowed.
        for param in map(self.getParam, params):
            value = self._paramMap[param]
            if isinstance(value, list) and not value and self.hasDefault(param):
                self.clear(param)
        return self

    def _fit(self, dataset: DataFrame) -> M:
        return self._fit_all(dataset, {})[0]

    def _fit_all(
        self, dataset: DataFrame, order: dict[str, Any], spell: Callable[[str], str] = str
    ) -> list[M]:
        """Takes what ``FitOrder`` does in Java, and a way to reword messages."""
        if not hasattr(dataset, "sparkSession"):
            kind = f"{type(dataset).__module__}.{type(dataset).__name__}"
            raise TypeError(f"A fit takes a Spark DataFrame, not a {kind}.")
        attach()
        run = _connect.fit if is_remote() else _classic.fit
        with plain_errors(spell), contextlib.closing(ProgressLine()) as line:
            models, report = run(self, dataset, order, line)
        for message in report["warnings"]:
            short = "did not converge" in message
            warn(spell(message), ConvergenceWarning if short else FitWarning)
        for model, fit in zip(models, report["fits"]):
            self._finish(model, fit, dataset)
        return models

    def _wrap(self, java_model: Any) -> M:
        raise NotImplementedError

    def _finish(self, model: M, fit: dict[str, Any], dataset: DataFrame) -> None:
        """Gives a model what the JVM has reported of its fit."""
        raise NotImplementedError

    def _transfer_params_to_java(self) -> None:
        # PySpark would send its defaults too, one call at a time. The JVM has its own.
        java: Any = self._java_obj
        with plain_errors():
            for param, value in self._paramMap.items():
                java.set(self._make_java_param_pair(param, value))

    def _make_java_param_pair(self, param: Param[Any], value: Any) -> Any:
        if param.typeConverter is not TypeConverters.toListFloat:
            return super()._make_java_param_pair(param, value)
        # Py4J sends a list by one call for each number, and there may be one for each feature.
        java: Any = self._java_obj
        vector = _py2java(running_context(), DenseVector(value))
        return java.getParam(param.name).w(vector.toArray())


def _signature(estimator: type) -> inspect.Signature:
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=getattr(p, "default", ...))
        for name in dir(estimator)
        if isinstance(p := getattr(estimator, name, None), Param)
    ]
    own = inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)
    return inspect.Signature([own, *keywords])
