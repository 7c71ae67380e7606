"""The single-machine solvers, and which of them suit a problem."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from glmnet import LogitNet
from glum import GeneralizedLinearRegressor
from liblinear import liblinearutil
from scipy import sparse
from skglm import datafits, penalties
from skglm.solvers import ProxNewton
from sklearn.linear_model import LogisticRegression, PoissonRegressor, Ridge
from sklearn.svm import LinearSVC

from problem import Model, Problem

# A fit at a tolerance. It is timed; the function that returns it lays out the data, and is not.
Fit = Callable[[float], Model]

# The time cap ends a fit before any count of iterations does.
ENDLESS = 10**6

# Up to this many coefficients, a dense Hessian is worth trying.
NARROW = 1000


@dataclass(frozen=True)
class Solver:
    name: str
    prepare: Callable[[Problem], Fit]
    first_tolerance: float
    # The error in the objective falls as about this power of the tolerance.
    order: int = 2


def liblinear(p: Problem) -> Fit:
    rows = liblinearutil.problem(p.y, sparse.csr_matrix(p.x), bias=1)
    options = f"-q -s {6 if p.l1 else 0} -B 1 -R -c {1 / (len(p.y) * (p.l1 + p.l2))}"

    def fit(tolerance: float) -> Model:
        model = liblinearutil.train(rows, f"{options} -e {tolerance}")
        sign = 1 if model.get_labels()[0] == 1 else -1
        w = sign * np.ctypeslib.as_array(model.w, (rows.n,))
        return Model(w[None, :-1], w[-1:])

    return fit


def liblinear_hinge(p: Problem) -> Fit:
    """scikit-learn's copy, whose iterations are not limited. It cannot free the intercept.

    A bias feature as long as a typical row nearly does, and a longer one slows the dual steps.
    """
    bias = np.sqrt(sparse.csr_matrix(p.x).power(2).sum() / len(p.y))
    svc = LinearSVC(loss="hinge", C=1 / (len(p.y) * p.l2), intercept_scaling=bias, random_state=0)

    def fit(tolerance: float) -> Model:
        svc.set_params(tol=tolerance, max_iter=ENDLESS).fit(p.x, p.y)
        return Model(svc.coef_, svc.intercept_)

    return fit


def scikit_learn(method: str, p: Problem) -> Fit:
    y, weights = p.y, None
    if p.loss == "POISSON":
        # An offset is the same as rates that are weighted by their exposure.
        weights = np.exp(p.offset)
        y, estimator = y / weights, PoissonRegressor(alpha=p.l2 / weights.mean())
    elif p.loss == "SQUARED":
        estimator = Ridge(alpha=len(y) * p.l2, copy_X=False)
    else:
        estimator = LogisticRegression(C=1 / (len(y) * p.l2))
    # The first fit of a process also loads libraries.
    estimator.set_params(solver=method).fit(np.eye(2), [0, 1])

    def fit(tolerance: float) -> Model:
        estimator.set_params(tol=tolerance, max_iter=ENDLESS).fit(p.x, y, weights)
        return Model(np.atleast_2d(estimator.coef_), np.atleast_1d(estimator.intercept_))

    return fit


def skglm(p: Problem) -> Fit:
    x = p.x.tocsc() if sparse.issparse(p.x) else np.asfortranarray(p.x)
    y, loss = (p.y, datafits.Poisson) if p.loss == "POISSON" else (2 * p.y - 1, datafits.Logistic)
    strength = p.l1 + p.l2

    def fit(tolerance: float) -> Model:
        solver = ProxNewton(tol=tolerance * strength, max_iter=ENDLESS)
        penalty = penalties.L1_plus_L2(strength, p.l1 / strength)
        # It only ever adds to the margins that it starts from, so they can carry the offset.
        w = solver.solve(x, y, loss(), penalty, np.zeros(x.shape[1] + 1), p.offset.copy())[0]
        return Model(w[None, :-1], w[-1:])

    return fit


def glum(p: Problem) -> Fit:
    x, strength = sparse.csc_matrix(p.x), p.l1 + p.l2
    glm = GeneralizedLinearRegressor(family="poisson", alpha=strength, l1_ratio=p.l1 / strength)

    def fit(tolerance: float) -> Model:
        glm.set_params(gradient_tol=tolerance, max_iter=ENDLESS).fit(x, p.y, offset=p.offset)
        return Model(glm.coef_[None, :], np.atleast_1d(glm.intercept_))

    return fit


def glmnet(p: Problem) -> Fit:
    """Along a path from the penalty that zeroes all, since glmnet has no line search.

    Its multinomial fits cycle unless the steps are short.
    """
    labels = np.equal.outer(p.y, np.unique(p.y))
    steepest = np.abs(p.x.T @ (labels - labels.mean(axis=0))).max() / len(p.y)
    strength = p.l1 + p.l2
    step = 2.0 if p.outputs == 1 else 1.1
    path = strength * step ** np.arange(max(1, int(np.log(steepest / p.l1) / np.log(step))), -1, -1)
    net = LogitNet(alpha=p.l1 / strength, lambda_path=path, standardize=False, n_splits=0)

    def fit(tolerance: float) -> Model:
        net.set_params(tol=tolerance).fit(p.x, p.y)
        return Model(net.coef_path_[:, :, -1], net.intercept_path_[:, -1])

    return fit


LIBLINEAR = Solver("LIBLINEAR", liblinear, 1e-2)
LIBLINEAR_HINGE = Solver("LIBLINEAR", liblinear_hinge, 1e-1, order=1)
SKGLM = Solver("skglm", skglm, 1e-1)
GLUM = Solver("glum", glum, 1e-3)
GLMNET = Solver("glmnet", glmnet, 1e-6, order=1)
CHOLESKY, NEWTON, NEWTON_CG, LBFGS = (
    Solver("scikit-learn " + method, partial(scikit_learn, method), 1e-4)
    for method in ("cholesky", "newton-cholesky", "newton-cg", "lbfgs")
)


def suited(p: Problem) -> list[Solver]:
    """Those that solve this very problem, with the likely fastest first."""
    if p.loss == "HINGE":
        return [LIBLINEAR_HINGE]
    if p.loss == "SQUARED":
        return [CHOLESKY]
    if p.loss == "POISSON":
        return [SKGLM, GLUM] if p.l1 else [LBFGS, SKGLM]
    suits_liblinear = p.outputs == 1 and sparse.issparse(p.x) and not (p.l1 and p.l2)
    first = [LIBLINEAR] if suits_liblinear else []
    if p.l1:
        return first + [GLMNET] + ([SKGLM] if p.outputs == 1 else [])
    narrow = [NEWTON] if p.outputs * p.x.shape[1] <= NARROW else []
    return narrow + first + [NEWTON_CG, LBFGS]
