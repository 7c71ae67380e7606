"""What every estimator offers beyond MLlib's."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark.ml.wrapper import JavaModel
from pyspark.sql import DataFrame
from pyspark.sql.types import StructType

from rpdg import _params, _summary
from rpdg._bridged import BridgedEstimator
from rpdg._problems import ConvergenceWarning, FitWarning, warn

if TYPE_CHECKING:
    from typing_extensions import Self

M = TypeVar("M", bound=JavaModel)


class RpdgEstimator(_params.LinearParams, BridgedEstimator[M]):
    """The base of our estimators. It precedes MLlib's class, whose ``fit`` it redirects."""

    #: The class of its models that take an offset.
    _offset_model: type[M]

    def setLowerBounds(self, features: Iterable[int | str], values: Iterable[float]) -> Self:
        """Gives some features, by name or index, a bound that replaces ``lowerBound``."""
        indices, bounds, named = _by_kind(features, values)
        return self._set(
            lowerBoundFeatures=indices, lowerBoundValues=bounds, namedLowerBounds=named
        )

    def setUpperBounds(self, features: Iterable[int | str], values: Iterable[float]) -> Self:
        """Gives some features, by name or index, a bound that replaces ``upperBound``."""
        indices, bounds, named = _by_kind(features, values)
        return self._set(
            upperBoundFeatures=indices, upperBoundValues=bounds, namedUpperBounds=named
        )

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

    def _finish(self, model: M, fit: dict[str, Any], dataset: DataFrame) -> None:
        self._share_params(model)
        model._set(regParam=fit["regParam"])
        _summary.remember(model, fit, dataset)
        for message in fit["warnings"]:
            # The last warning of a fit that stopped short says so.
            short = not fit["converged"] and message == fit["warnings"][-1]
            warn(message, ConvergenceWarning if short else FitWarning)

    def _wrap(self, java_model: Any) -> M:
        if self.isSet(self.offsetCol) and self.getOffsetCol():
            return self._offset_model(java_model)
        model: M = self._create_model(java_model)  # type: ignore[attr-defined]
        return model

    def _share_params(self, model: M) -> None:
        self._copyValues(model)


def _by_kind(
    features: Iterable[int | str], values: Iterable[float]
) -> tuple[list[int], list[float], list[str]]:
    """The indices among some features, their bounds, and the other bounds as ``NAME=X``."""
    if isinstance(features, str):
        raise TypeError(f"Bounds take a list of features, such as [{features!r}].")
    listed, bounds = list(features), list(values)
    if len(listed) != len(bounds):
        raise ValueError(f"There are {len(listed)} features, but {len(bounds)} bounds.")
    indices = [each for each in listed if not isinstance(each, str)]
    pairs = list(zip(listed, bounds))
    return (
        indices,
        [bound for each, bound in pairs if not isinstance(each, str)],
        [f"{each}={float(bound)!r}" for each, bound in pairs if isinstance(each, str)],
    )
