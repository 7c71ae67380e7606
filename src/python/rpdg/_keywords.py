"""The types of each estimator's keywords: the table's, and those that it has from MLlib."""

from __future__ import annotations

from pyspark.ml.linalg import Matrix, Vector

from rpdg import _params
from rpdg._declare import Numbers


class LogisticKeywords(_params.RpdgLogisticRegressionKeywords, total=False):
    family: str
    threshold: float
    thresholds: Numbers
    probabilityCol: str
    rawPredictionCol: str
    lowerBoundsOnCoefficients: Matrix
    upperBoundsOnCoefficients: Matrix
    lowerBoundsOnIntercepts: Vector
    upperBoundsOnIntercepts: Vector
    aggregationDepth: int
    maxBlockSizeInMB: float


class LinearRegressionKeywords(_params.RpdgLinearRegressionKeywords, total=False):
    loss: str
    epsilon: float
    solver: str
    aggregationDepth: int
    maxBlockSizeInMB: float


class SvcKeywords(_params.RpdgLinearSVCKeywords, total=False):
    threshold: float
    rawPredictionCol: str
    aggregationDepth: int
    maxBlockSizeInMB: float


class GlmKeywords(_params.RpdgGeneralizedLinearRegressionKeywords, total=False):
    family: str
    link: str
    variancePower: float
    linkPower: float
    linkPredictionCol: str
    solver: str
    aggregationDepth: int


RegressionKeywords = _params.RpdgRegressionKeywords
