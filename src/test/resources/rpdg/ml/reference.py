"""Writes sample.csv and reference.csv: generated rows, and optima found by independent solvers.

Run it in this folder, with NumPy, SciPy 1.10 and scikit-learn 1.2. ReferenceTest reads both files.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, xlogy
from sklearn.linear_model import QuantileRegressor, TweedieRegressor

ROWS, WIDTH = 60, 5
rng = np.random.default_rng(4)
x = np.round(rng.normal(size=(ROWS, WIDTH)) * [1, 2, 0.5, 1, 1] + [0, 1, 0, -1, 0], 3)
weight = np.round(rng.uniform(0.5, 2, ROWS), 2)
offset = np.round(rng.normal(scale=0.3, size=ROWS), 2)
z = x @ [0.9, -0.5, 0.8, 0.3, 0] + 0.7 + offset
labels = {
    "binary": 1.0 * (z + rng.logistic(size=ROWS) > 0),
    "class": np.digitize(z + rng.logistic(size=ROWS), [-0.7, 0.7]) * 1.0,
    "real": np.round(z + rng.standard_t(3, ROWS), 3),
    "count": 1.0 * rng.poisson(np.exp(z)),
    "positive": np.round(rng.gamma(3, np.exp(z) / 3) + 0.001, 3),
}
np.savetxt(
    "sample.csv",
    np.column_stack([x, weight, offset, *labels.values()]),
    "%g",
    ",",
    header="x0,x1,x2,x3,x4,weight,offset," + ",".join(labels),
    comments="",
)
share = weight / weight.sum()


def std(v):
    return np.sqrt(weight @ (v - share @ v) ** 2 / (weight.sum() - weight @ share))


def half_deviance(power):
    def loss(z, y, _):
        mean = np.exp(z)
        if power == 1:
            return xlogy(y, y / mean) - y + mean
        if power == 2:
            return np.log(mean / y) + y / mean - 1
        return (
            y ** (2 - power) / ((1 - power) * (2 - power))
            - y * mean ** (1 - power) / (1 - power)
            + mean ** (2 - power) / (2 - power)
        )

    return loss


def huber(z, y, scale):
    u = np.abs(y - z) / scale
    return (scale + scale * np.where(u <= 1.35, u * u, 2 * 1.35 * u - 1.35**2)) / 2


# A kinked loss is given as its two linear pieces, and minimised over its epigraph.
LOSSES = {
    "logistic": ("binary", lambda z, y, _: np.logaddexp(0, z) - y * z),
    "multinomial": ("class", lambda z, y, _: logsumexp(z, 1) - z[range(ROWS), y.astype(int)]),
    "squared": ("real", lambda z, y, _: (y - z) ** 2 / 2),
    "huber": ("real", huber),
    "hinge": ("binary", lambda z, y, _: (0 * z, 1 - (2 * y - 1) * z)),
    "squared-hinge": ("binary", lambda z, y, _: np.maximum(0, 1 - (2 * y - 1) * z) ** 2),
    "quantile": ("real", lambda z, y, _: (0.8 * (y - z), 0.2 * (z - y))),
    "poisson": ("count", half_deviance(1)),
    "gamma": ("positive", half_deviance(2)),
    "tweedie": ("count", half_deviance(1.5)),
}


def every_option(name):
    """Elastic net, penalty factors, bounds, weights, an offset and a prior at once, by SLSQP."""
    label, loss = LOSSES[name]
    y = labels[label]
    k = 3 if name == "multinomial" else 1
    n = k * WIDTH
    kinked = name in ("hinge", "quantile")
    factors, prior = np.array([1, 0.5, 0, 2, 6]), np.array([0.2, 0, 0, 0.1, 0])
    lower, upper = [-1, -0.2, -1, -1, -1], [0.4, 2, 2, 2, 2]
    c = np.array([std(column) for column in x.T])
    l1, l2 = 0.03, 0.02 / (std(y) if name == "squared" else 1)

    def split(v):
        return (
            (v[:n] - v[n : 2 * n]).reshape(k, WIDTH),
            v[2 * n : 2 * n + k],
            v[2 * n + k],
            v[2 * n + k + 1 :],
        )

    def losses(v):
        beta, intercept, scale, _ = split(v)
        return loss(np.squeeze(x @ beta.T + intercept + offset[:, None]), y, scale)

    def objective(v):
        beta, _, _, slack = split(v)
        size = (v[:n] + v[n : 2 * n]).reshape(k, WIDTH)
        penalty = np.sum(factors * (l1 * c * size + l2 / 2 * (c * (beta - prior)) ** 2))
        return share @ (slack if kinked else losses(v)) + penalty

    bounds = (
        [(0, u) for u in upper] * k
        + [(0, -b) for b in lower] * k
        + [(None, None)] * k
        + [(0.01, None)]
    )
    start = np.r_[np.zeros(2 * n + k), 1, np.full(ROWS * kinked, 10.0)]
    above = [
        {"type": "ineq", "fun": lambda v: (split(v)[3] - np.array(losses(v))).ravel()}
    ] * kinked
    found = minimize(
        objective,
        start,
        method="SLSQP",
        jac="3-point",
        constraints=above,
        bounds=bounds + [(None, None)] * (ROWS * kinked),
        options={"ftol": 1e-14, "maxiter": 2000},
    )
    assert found.success, (name, found.message)
    return label, found.fun, split(found.x)[0].ravel()


def scikit_learn(name):
    """Without standardization or offset: L2 0.1 for a log link, and L1 0.05 for the quantile."""
    label, loss = LOSSES[name]
    y = labels[label]
    if name == "quantile":
        model = QuantileRegressor(quantile=0.8, alpha=0.05, solver="highs").fit(x, y, weight)
        value = share @ np.maximum(*loss(model.predict(x), y, 1)) + 0.05 * np.abs(model.coef_).sum()
    else:
        power = {"poisson": 1, "gamma": 2, "tweedie": 1.5}[name]
        model = TweedieRegressor(
            power=power, alpha=0.1, link="log", solver="newton-cholesky", tol=1e-12
        )
        model.fit(x, y, weight)
        value = share @ loss(np.log(model.predict(x)), y, 1) + 0.1 / 2 * model.coef_ @ model.coef_
    return label, value, model.coef_


with open("reference.csv", "w") as out:
    print("solver,loss,label,objective,coefficients", file=out)
    for solver, solve, names in [
        ("slsqp", every_option, LOSSES),
        ("scikit-learn", scikit_learn, ["poisson", "gamma", "tweedie", "quantile"]),
    ]:
        for name in names:
            label, value, beta = solve(name)
            print(
                solver,
                name,
                label,
                f"{value:.12g}",
                " ".join(f"{b:.8f}" for b in beta),
                sep=",",
                file=out,
            )
