"""What every estimator offers beyond MLlib's."""

from __future__ import annotations

import contextlib
import difflib
import inspect
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from pyspark.ml.common import _py2java
from pyspark.ml.linalg import DenseVector
from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.wrapper import JavaModel, JavaParams
from pyspark.sql import DataFrame
from pyspark.sql.types import StructType
from pyspark.sql.utils import is_remote

from rpdg import _classic, _connect, _params, _summary
from rpdg._attach import attach, running_context
from rpdg._declare import Twin
from rpdg._problems import ConvergenceWarning, FitWarning, plain_errors, warn
from rpdg._progress import ProgressLine

if TYPE_CHECKING:
    from typing_extensions import Self

M = TypeVar("M", bound=JavaModel)


class RpdgEstimator(_params.LinearParams, JavaParams, Generic[M]):
    """The base of our estimators. It precedes MLlib's class, whose ``fit`` it redirects."""

    def __init_subclass__(cls) -> None:
        """Lists the Params in the constructor's signature, for ``help`` and completion."""
        super().__init_subclass__()
        if cls.__module__ == "rpdg.ml":
            cls._java_class = f"rpdg.ml.{cls.__name__}"
            cls.__init__.__signature__ = _signature(cls)  # type: ignore[attr-defined]

    _java_class: str

    #: The class of its models that take an offset.
    _offset_model: type[M]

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

    def setLowerBounds(self, features: Iterable[int], values: Iterable[float]) -> Self:
        """Gives some features, by index, a bound that replaces ``lowerBound``."""
        return self._set(lowerBoundFeatures=list(features), lowerBoundValues=list(values))

    def setUpperBounds(self, features: Iterable[int], values: Iterable[float]) -> Self:
        """Gives some features, by index, a bound that replaces ``upperBound``."""
        return self._set(upperBoundFeatures=list(features), upperBoundValues=list(values))

    def setInitialModel(self, model: M, trainedOn: StructType | None = None) -> Self:
        """Starts from an earlier model, ours or MLlib's.

        Its features are matched to the data's by the names in their metadata.

        Parameters
        ----------
        trainedOn
            For a model that was saved, and so has forgotten those names: a schema with its feature
            and label columns, such as that of what its PipelineModel returns.
        """
        matrix, intercepts = _summary.coefficients_of(model)
        features, classes = _summary.names_of(model, trainedOn)
        return self._set(
            initialCoefficients=matrix,
            initialIntercepts=intercepts,
            initialScale=getattr(model, "scale", 1.0),
            initialFeatureNames=features,
            initialClassNames=classes,
        )

    def fitPath(
        self,
        dataset: DataFrame,
        regParams: Iterable[float] | int | None = None,
        minRatio: float = 1e-3,
        *,
        count: int | None = None,
    ) -> list[M]:
        """Fits a model for each of several penalties, from one read of the data.

        The strongest penalty is fitted first, and each fit starts from the last. If ``timeBudget``
        runs out, the result lacks the fits that were not begun.

        Parameters
        ----------
        regParams
            The penalties, in the order of the result; or, as in Java, an int for ``count``.
        count, minRatio
            Without ``regParams``: so many penalties (20), falling geometrically from the least
            that zeroes every penalised coefficient to ``minRatio`` times that.
        """
        if regParams is not None and count is not None:
            raise TypeError("fitPath takes regParams or count, not both.")
        if isinstance(regParams, Iterable):
            strengths = [float(each) for each in regParams]
            return self._fit_all(dataset, {"regParams": strengths}) if strengths else []
        given = count if regParams is None else regParams
        number = 20 if given is None else operator.index(given)
        return self._fit_all(dataset, {"count": number, "minRatio": float(minRatio)})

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

    def _fit_all(self, dataset: DataFrame, order: dict[str, Any]) -> list[M]:
        if not hasattr(dataset, "sparkSession"):
            kind = f"{type(dataset).__module__}.{type(dataset).__name__}"
            raise TypeError(f"A fit takes a Spark DataFrame, not a {kind}.")
        attach()
        run = _connect.fit if is_remote() else _classic.fit
        with plain_errors(), contextlib.closing(ProgressLine()) as line:
            models, report = run(self, dataset, order, line)
        for message in report["warnings"]:
            warn(message, FitWarning)
        for model, fit in zip(models, report["fits"]):
            self._share_params(model)
            model._set(regParam=fit["regParam"])
            _summary.remember(model, fit, dataset)
            for message in fit["warnings"]:
                # The last warning of a fit that stopped short says so.
                short = not fit["converged"] and message == fit["warnings"][-1]
                warn(message, ConvergenceWarning if short else FitWarning)
        return models

    def _wrap(self, java_model: Any) -> M:
        if self.isSet(self.offsetCol) and self.getOffsetCol():
            return self._offset_model(java_model)
        model: M = self._create_model(java_model)  # type: ignore[attr-defined]
        return model

    def _share_params(self, model: M) -> None:
        self._copyValues(model)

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
