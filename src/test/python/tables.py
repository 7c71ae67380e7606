"""A small seeded table, and its optima by NumPy alone."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd
from pyspark.ml.feature import VectorAssembler

ROOT = Path(__file__).resolve().parents[3]
#: One name is markup, which must stay text.
NAMES = ["age", "income", "<b>$x$", "noise"]

_random = np.random.default_rng(7)
X = _random.normal(size=(240, 4)) * [1, 3, 0.5, 1] + [0, 2, 0, 0]
_margin = X @ [1.0, -0.3, 1.5, 0] + 0.5
ROWS = pd.DataFrame(X, columns=NAMES).assign(
    label=(_margin + _random.logistic(size=len(X)) > 0).astype(float),
    kind=np.digitize(_margin + _random.logistic(size=len(X)), [-1, 1]).astype(float),
    amount=_margin + _random.normal(size=len(X)),
    visits=_random.poisson(np.exp(_margin / 3)).astype(float),
)


def assembler() -> VectorAssembler:
    return VectorAssembler(inputCols=NAMES, outputCol="features")


def logistic(strength, y=None, factors=1.0):
    """The standardised ridge's coefficients, then its intercept; and its objective."""
    y = ROWS["label"].to_numpy() if y is None else y

    def loss(z):
        p = 1 / (1 + np.exp(-z))
        return np.logaddexp(0, z) - y * z, p - y, p * (1 - p)

    return newton(loss, strength * np.asarray(factors))


def newton(loss, strength):
    """Minimises the mean of a loss, which gives its value, slope and curvature, plus a ridge."""
    design = np.column_stack([X, np.ones(len(X))])
    ridge = np.append(strength * X.var(axis=0, ddof=1), 0)
    at = np.zeros(design.shape[1])
    for _ in range(50):
        _, slope, curvature = loss(design @ at)
        hessian = design.T * curvature @ design / len(X) + np.diag(ridge)
        at -= np.linalg.solve(hessian, design.T @ slope / len(X) + ridge * at)
    return at, loss(design @ at)[0].mean() + ridge @ at**2 / 2


def point(model):
    """A model's coefficients, then its intercept."""
    return np.append(model.coefficients.toArray(), model.intercept)
