"""Prints skglm's optima of the group lasso on randhie.csv, which GroupLassoTest expects."""

from pathlib import Path

import numpy as np
from skglm import GeneralizedLinearEstimator
from skglm.datafits import LogisticGroup, QuadraticGroup
from skglm.penalties import WeightedGroupL2
from skglm.solvers import GroupBCD, GroupProxNewton
from skglm.utils.data import grp_converter

GROUPS = [[0, 3], [1], [2, 4, 5], [6, 7, 8]]

table = np.loadtxt(Path(__file__).with_name("randhie.csv"), delimiter=",", skiprows=1)[:2000]
raw, visits = table[:, 1:], table[:, 0]
indices, starts = grp_converter(GROUPS, raw.shape[1])


def optimum(loss: str, strength: float, setting: str) -> tuple[float, int]:
    x = (raw - raw.mean(0)) / (1 if setting == "raw" else raw.std(0, ddof=1))
    y = visits if loss == "squared" else np.where(visits > 0, 1.0, -1.0)
    weights = np.sqrt([len(group) for group in GROUPS])
    weights[0] *= setting != "free"
    datafit = (QuadraticGroup if loss == "squared" else LogisticGroup)(starts, indices)
    penalty = WeightedGroupL2(strength, weights, starts, indices, positive=setting == "positive")
    solver = GroupBCD(tol=1e-12, fit_intercept=True, max_iter=10_000, ws_strategy="fixpoint")
    if loss == "logistic" and setting == "raw":
        # GroupBCD ends above the model without features here.
        solver = GroupProxNewton(tol=1e-12, fit_intercept=True, max_iter=200)
    fit = GeneralizedLinearEstimator(datafit, penalty, solver).fit(x, y)
    beta = np.ravel(fit.coef_)
    margins = x @ beta + fit.intercept_
    losses = (margins - y) ** 2 / 2 if loss == "squared" else np.logaddexp(0, -y * margins)
    lengths = np.array([np.linalg.norm(beta[group]) for group in GROUPS])
    return losses.mean() + strength * weights @ lengths, np.count_nonzero(beta)


for loss, strengths in ("squared", (0.3, 0.01)), ("logistic", (0.02, 0.001)):
    for strength in strengths:
        for setting in "standardized", "raw", "positive", "free":
            value, nonzero = optimum(loss, strength, setting)
            print(f'"{loss}, {strength}, {setting}, {value:.12f}, {nonzero}",')
