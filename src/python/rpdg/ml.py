"""MLlib's linear estimators, fitted by RPDG. Each model is of PySpark's own class, or extends it.

>>> model = RpdgLogisticRegression(regParam=1e-4).fit(training)  # doctest: +SKIP
>>> FitSummary.of(model).gap  # doctest: +SKIP

``maxIter`` is a budget of passes over the data, and ``tol`` a proven relative bound on the
objective's error; leave both unset at first. ``explainParams()`` describes every Param.
"""

# PySpark finds a saved stage's Python class by its Java name, so the classes must be defined here.

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark.ml import classification, regression
from pyspark.ml.param import TypeConverters as As
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaPredictor

from rpdg import _params
from rpdg._attach import attach_before_loading
from rpdg._bridged import BridgedEstimator
from rpdg._declare import twin
from rpdg._estimator import RpdgEstimator
from rpdg._inference import Inference, JointTest
from rpdg._offset import OffsetModel
from rpdg._output import ModelOutput
from rpdg._problems import ConvergenceWarning, FitWarning
from rpdg._summary import FitSummary

if TYPE_CHECKING:
    from pyspark.sql import DataFrame
    from typing_extensions import Self, Unpack

    from rpdg import _keywords

__all__ = [
    "ConvergenceWarning",
    "FitSummary",
    "FitWarning",
    "Inference",
    "JointTest",
    "OffsetLinearRegressionModel",
    "OffsetLinearSVCModel",
    "OffsetLogisticRegressionModel",
    "OffsetModel",
    "RpdgEstimator",
    "RpdgFormula",
    "RpdgFormulaModel",
    "RpdgGeneralizedLinearRegression",
    "RpdgLinearRegression",
    "RpdgLinearSVC",
    "RpdgLogisticRegression",
    "RpdgRegression",
]

attach_before_loading()

_KINKED_TOLERANCE = 1e-4


class OffsetLogisticRegressionModel(classification.LogisticRegressionModel, OffsetModel):
    """What RpdgLogisticRegression fits with an ``offsetCol``."""


class OffsetLinearRegressionModel(regression.LinearRegressionModel, OffsetModel):
    """What RpdgLinearRegression and RpdgRegression fit with an ``offsetCol``."""


class OffsetLinearSVCModel(classification.LinearSVCModel, OffsetModel):
    """What RpdgLinearSVC fits with an ``offsetCol``."""


class RpdgFormulaModel(ModelOutput, JavaMLReadable["RpdgFormulaModel"]):
    """What ``rpdg.fit`` and RpdgFormula give: it predicts from raw columns, and keeps its report.

    ``predict`` adds the columns of ``rpdg predict``, and ``transform`` those of MLlib's evaluators.
    """


class RpdgFormula(
    BridgedEstimator[RpdgFormulaModel],
    _params.RpdgFormulaParams,
    JavaEstimator[RpdgFormulaModel],
    JavaMLWritable,
    JavaMLReadable["RpdgFormula"],
):
    """Fits a formula to raw columns, in a pipeline or a tuner. Its Params are train's options."""

    def __init__(self, **params: Unpack[_params.RpdgFormulaKeywords]) -> None:
        super().__init__(**params)

    def _create_model(self, java_model: Any) -> RpdgFormulaModel:
        return RpdgFormulaModel(java_model)

    _wrap = _create_model

    def _finish(self, model: RpdgFormulaModel, fit: dict[str, Any], dataset: DataFrame) -> None:
        self._copyValues(model)
        model.published, model.version, model.reason = (
            fit.get(key) for key in ("published", "version", "reason")
        )


class RpdgLogisticRegression(
    RpdgEstimator[classification.LogisticRegressionModel],
    _params.RpdgLogisticRegressionParams,
    classification.LogisticRegression,
):
    """Binomial and multinomial logistic regression, with LogisticRegression's objective.

    Unlike MLlib's, it takes an L1 term together with bounds.
    """

    _offset_model = OffsetLogisticRegressionModel

    def __init__(self, **params: Unpack[_keywords.LogisticKeywords]) -> None:
        super().__init__(**params)
        self._checkThresholdConsistency()

    def _share_params(self, model: classification.LogisticRegressionModel) -> None:
        super()._share_params(model)
        # MLlib's model would refuse to predict with both an L1 term and bounds.
        if self.getElasticNetParam() > 0:
            model._paramMap = {p: v for p, v in model._paramMap.items() if "BoundsOn" not in p.name}


class RpdgLinearRegression(
    RpdgEstimator[regression.LinearRegressionModel],
    _params.RpdgLinearRegressionParams,
    regression.LinearRegression,
):
    """Least-squares and Huber regression, with LinearRegression's objectives.

    Unlike MLlib's, it takes bounds, and an L1 term with Huber's loss.
    """

    _offset_model = OffsetLinearRegressionModel

    def __init__(self, **params: Unpack[_keywords.LinearRegressionKeywords]) -> None:
        super().__init__(**params)


class RpdgLinearSVC(
    RpdgEstimator[classification.LinearSVCModel],
    _params.RpdgLinearSVCParams,
    classification.LinearSVC,
):
    """A linear support vector classifier, with LinearSVC's objective or the squared hinge loss."""

    tol = twin(As.toFloat, _params.LinearParams.tol.doc, _KINKED_TOLERANCE)

    _offset_model = OffsetLinearSVCModel

    def __init__(self, **params: Unpack[_keywords.SvcKeywords]) -> None:
        super().__init__(**params)

    def getOrDefault(self, param: Any) -> Any:
        """A Param's value, or else its default. That of ``tol`` follows the loss."""
        unset = self._resolveParam(param) == self.tol and not self.isSet(self.tol)
        if unset and self.getLoss() == "squared-hinge":
            return vars(_params.LinearParams.tol)["default"]
        return super().getOrDefault(param)


class RpdgGeneralizedLinearRegression(
    RpdgEstimator[regression.GeneralizedLinearRegressionModel],
    _params.RpdgGeneralizedLinearRegressionParams,
    regression.GeneralizedLinearRegression,
):
    """Every family and link of MLlib's estimator, with an elastic net and any width.

    The family ``negative-binomial`` stands for ``poisson`` with ``negativeBinomial=True``.
    """

    _offset_model = regression.GeneralizedLinearRegressionModel

    def __init__(self, **params: Unpack[_keywords.GlmKeywords]) -> None:
        super().__init__(**params)

    def _set(self, **params: Any) -> Self:
        if str(params.get("family")).lower() == "negative-binomial":
            params.update(family="poisson", negativeBinomial=True)
        elif "family" in params and self.isSet(self.negativeBinomial):
            params.setdefault("negativeBinomial", False)
        return super()._set(**params)


class RpdgRegression(
    RpdgEstimator[regression.LinearRegressionModel],
    _params.RpdgRegressionParams,
    JavaPredictor[regression.LinearRegressionModel],
    JavaMLWritable,
    JavaMLReadable["RpdgRegression"],
):
    """Quantile regression: a linear model under a loss that LinearRegression lacks."""

    tol = twin(As.toFloat, _params.LinearParams.tol.doc, _KINKED_TOLERANCE)

    _offset_model = OffsetLinearRegressionModel

    def __init__(self, **params: Unpack[_keywords.RegressionKeywords]) -> None:
        super().__init__(**params)

    def _create_model(self, java_model: Any) -> regression.LinearRegressionModel:
        return regression.LinearRegressionModel(java_model)

    def _share_params(self, model: regression.LinearRegressionModel) -> None:
        # MLlib's model has a loss too, and would refuse ours.
        stock = model.getLoss()
        super()._share_params(model)
        model._paramMap.pop(model.loss, None)
        model._setDefault(loss=stock)
