"""Writes rows.csv and errors.csv: generated rows in folds, and other solvers' held-out errors.

Run it in this folder, with scikit-learn 1.9 and python-glmnet 2.6. FoldReferenceTest reads both.
"""

import numpy as np
from glmnet import LogitNet
from scipy.special import expit, softmax
from sklearn import linear_model, metrics

ROWS, FOLDS, PENALTIES = 150, 4, (0.3, 0.03, 0.003)
rng = np.random.default_rng(16)
fold = rng.choice(FOLDS, ROWS, p=[0.15, 0.2, 0.25, 0.4])
x = rng.normal(size=(ROWS, 6))
# Scales differ by fold, so standardizing by all rows would show. So would a fitted column 4 or 5,
# which vary only in the first fold.
x[:, 0] *= 1 + 2 * (fold == 3)
x[:, 1] += fold
x[:, 4] *= fold == 0
x[:, 5] *= fold == 0
z = x @ [0.4, -0.5, 0.7, 0, 1, 0.5] + 0.6
x = np.round(x + np.array([0, 0, 1e4, 0, 0, 3]), 3)
weight = np.round(rng.uniform(0.5, 2, ROWS), 2)
years = np.round(rng.uniform(0.2, 1, ROWS), 2)
labels = {
    "binary": 1.0 * (z + rng.logistic(size=ROWS) > 0),
    "class": 1.0 * np.digitize(z + rng.logistic(size=ROWS), [-0.7, 0.7]),
    "real": np.round(z + rng.standard_t(3, ROWS), 3),
    "count": 1.0 * rng.poisson(years * np.exp(z / 2)),
}
header = "x0,x1,x2,x3,x4,x5,weight,years,fold," + ",".join(labels)
table = np.column_stack([x, weight, years, fold, *labels.values()])
np.savetxt("rows.csv", table, "%.10g", ",", header=header, comments="")


def standardized(train, unbiased=True):
    """All rows, in the weighted units of the training rows, less the columns constant there."""
    kept = x[:, np.ptp(x[train], axis=0) > 0]
    variance = np.cov(kept[train].T, aweights=weight[train], ddof=int(unbiased)).diagonal()
    return (kept - np.average(kept[train], 0, weight[train])) / np.sqrt(variance)


def logistic(y, train, penalty, l1):
    """An L1 term goes to glmnet: SAGA stops before its intercept has converged if all else is 0."""
    u, test = standardized(train), ~train
    if l1:
        path = np.array([10, penalty])
        model = LogitNet(alpha=l1, lambda_path=path, standardize=False, n_splits=0, tol=1e-14)
        # Its predict_proba is no softmax.
        margins = model.fit(u[train], y[train], weight[train]).decision_function(u[test], penalty)
        shares = expit(margins) if margins.ndim == 1 else softmax(margins, axis=1)
    else:
        strength = 1 / (penalty * weight[train].sum())
        model = linear_model.LogisticRegression(C=strength, solver="newton-cg", tol=1e-12)
        shares = model.fit(u[train], y[train], weight[train]).predict_proba(u[test])
    return metrics.log_loss(y[test], shares, sample_weight=weight[test])


def squared(y, train, penalty, l1):
    """MLlib divides the L2 term by the label's deviation, as glmnet does."""
    u, test = standardized(train, unbiased=False), ~train
    l2 = (1 - l1) / np.sqrt(np.cov(y[train], aweights=weight[train], ddof=0))
    model = linear_model.ElasticNet(penalty * (l1 + l2), l1_ratio=l1 / (l1 + l2), tol=1e-13)
    predicted = model.fit(u[train], y[train], weight[train]).predict(u[test])
    return metrics.mean_squared_error(y[test], predicted, sample_weight=weight[test])


def poisson(y, train, penalty, _):
    """An exposure is a weight on the rate."""
    u, test, at_risk = standardized(train), ~train, (weight * years)[train]
    alpha = penalty * weight[train].sum() / at_risk.sum()
    model = linear_model.PoissonRegressor(alpha=alpha, solver="newton-cholesky", tol=1e-12)
    rate = model.fit(u[train], (y / years)[train], at_risk).predict(u[test])
    return metrics.mean_poisson_deviance(y[test], rate * years[test], sample_weight=weight[test])


def quantile(y, train, penalty, _):
    u, test = standardized(train), ~train
    model = linear_model.QuantileRegressor(quantile=0.7, alpha=penalty)
    w = weight[train] / weight[train].mean()
    predicted = model.fit(u[train], y[train], w).predict(u[test])
    return metrics.mean_pinball_loss(y[test], predicted, sample_weight=weight[test], alpha=0.7)


CASES = [
    (logistic, "binary", 0, ""),
    (logistic, "binary", 1, ""),
    (logistic, "class", 0, ""),
    (logistic, "class", 0.5, ""),
    (squared, "real", 0.5, ""),
    (poisson, "count", 0, "--exposure years"),
    (quantile, "real", 1, "--tol 1e-8 --quantile 0.7"),
]
share = np.bincount(fold, weight) / weight.sum()
with open("errors.csv", "w") as out:
    print("options,errors,stdErrors", file=out)
    for error, label, l1, more in CASES:
        each = np.array(
            [[error(labels[label], fold != k, p, l1) for k in range(FOLDS)] for p in PENALTIES]
        )
        mean = each @ share
        # The standard error of cv.glmnet.
        spread = np.sqrt((each - mean[:, None]) ** 2 @ share / (FOLDS - 1))
        if error is squared:
            mean, spread = np.sqrt(mean), np.sqrt(mean + spread) - np.sqrt(mean)
        options = f"--loss {error.__name__} --label {label} --elastic-net-param {l1} {more}"
        numbers = (" ".join(f"{v:.8f}" for v in values) for values in (mean, spread))
        print(options.strip(), *numbers, sep=",", file=out)
