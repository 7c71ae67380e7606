"""Prints the optima of RealDataTest that need a long run, by scikit-learn and cvxpy.

Usage: python public_optima.py DATA_FOLDER. Each line has a model's objective, and a bound
on how far that is above the optimum.
"""

import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.special import logsumexp, softmax
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

Array = NDArray[np.float64]


def load(name: str, standardize: bool) -> tuple[csr_matrix, Array]:
    x, y = load_svmlight_file(str(Path(sys.argv[1], name + ".libsvm.gz")))
    if standardize:
        # MLlib's deviations are the unbiased ones.
        x = StandardScaler(with_mean=False).fit_transform(x) * np.sqrt(1 - 1 / len(y))
    x.indices, x.indptr = x.indices.astype(np.int32), x.indptr.astype(np.int32)
    return x, y


def conic(name: str, loss: str, reg: float) -> None:
    """An interior-point method, which stops at a duality gap of 1e-10."""
    x, y = load(name, True)
    w, b = cp.Variable(x.shape[1]), cp.Variable()
    margin = cp.multiply(np.where(y > 0, 1, -1), x @ w + b)
    if loss == "hinge":
        objective = cp.sum(cp.pos(1 - margin)) + len(y) * reg / 2 * cp.sum_squares(w)
    else:
        objective = cp.sum(cp.logistic(-margin)) + len(y) * reg * cp.norm1(w)
    problem = cp.Problem(cp.Minimize(objective))
    problem.solve(cp.CLARABEL, tol_gap_rel=1e-10)
    print(name, loss, objective.value / len(y), problem.status, flush=True)


def libsvm_hinge(name: str, reg: float) -> None:
    x, y = load(name, False)
    y = np.where(y > 0, 1.0, -1.0)
    svm = SVC(C=1 / (reg * len(y)), kernel="linear", tol=1e-7, cache_size=600).fit(x, y)
    w = svm.coef_.toarray()[0]
    primal = np.maximum(0, 1 - y * (x @ w + svm.intercept_[0])).mean() + reg / 2 * w @ w
    dual = reg * (abs(svm.dual_coef_).sum() - w @ w / 2)
    print(name, "hinge", primal, "gap", primal - dual, flush=True)


def multinomial(name: str, reg: float) -> None:
    x, y = load(name, False)
    model = LogisticRegression(C=1 / (reg * len(y)), solver="newton-cg", tol=1e-10).fit(x, y)
    z, w = model.decision_function(x), model.coef_
    truth = y[:, None] == model.classes_
    value = (logsumexp(z, axis=1) - z[truth]).mean() + reg / 2 * (w * w).sum()
    residual = (softmax(z, axis=1) - truth) / len(y)
    squares = ((x.T @ residual + reg * w.T) ** 2).sum() + (residual.sum(axis=0) ** 2).sum()
    print(name, "multinomial", value, "squared gradient / 2 reg", squares / (2 * reg), flush=True)


if __name__ == "__main__":
    conic("a9a", "hinge", 1e-4)
    conic("w8a", "lasso", 1e-4)
    multinomial("20news", 1e-5)
    libsvm_hinge("20news-binary", 1e-4)
