"""Prints the optima of the stored fits and of ParityTest's hinge cases, by cvxpy's Clarabel.

Run it in the project's top folder. The objectives are those of docs/models.md.
"""

import itertools
from dataclasses import dataclass
from pathlib import Path

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.datasets import load_svmlight_file

Array = NDArray[np.float64]
RELEASE = Path("tests-data/format-1/release-1.0.0")


@dataclass
class Fit:
    x: Array
    y: Array
    loss: str
    reg: float
    l1_share: float = 0
    shape: float = 0  # Huber's epsilon, the quantile or Tweedie's power.
    weight: Array | None = None
    offset: ArrayLike = 0
    standardize: bool = True
    intercept: bool = True
    factors: ArrayLike = 1
    prior: ArrayLike = 0
    lower: ArrayLike = -1e3
    upper: ArrayLike = 1e3

    def losses(self, z: cp.Expression, share: Array) -> cp.Expression:
        y, e = self.y, self.shape
        if self.loss == "multinomial":
            return cp.log_sum_exp(z, axis=1) - cp.sum(cp.multiply(y, z), axis=1)
        z = z[:, 0] + self.offset
        match self.loss:
            case "logistic":
                return cp.logistic(z) - cp.multiply(y, z)
            case "hinge":
                return cp.pos(1 - cp.multiply(2 * y - 1, z))
            case "squared-hinge":
                return cp.pos(1 - cp.multiply(2 * y - 1, z)) ** 2
            case "squared":
                return (y - z) ** 2 / 2
            case "quantile":
                return cp.maximum(e * (y - z), (e - 1) * (y - z))
            case "poisson":
                return cp.exp(z) - cp.multiply(y, z) + y * np.log(np.maximum(y, 1)) - y
            case "tweedie":
                constant = y ** (2 - e) / ((1 - e) * (2 - e))
                falling = cp.multiply(y / (e - 1), cp.exp((1 - e) * z))
                return constant + falling + cp.exp((2 - e) * z) / (2 - e)
        # s H(r / s) is the least u^2 / s + 2 epsilon |r - u| over u.
        u, s = cp.Variable(len(y)), cp.Variable()
        return (s + cp.quad_over_lin(cp.multiply(share**0.5, u), s)) / 2 + e * cp.abs(y - z - u)

    def optimum(self) -> float:
        weight = np.ones(len(self.y)) if self.weight is None else self.weight
        share = weight / weight.sum()
        # Least squares takes the normal solver's variances, and the others the unbiased ones.
        kept = 1 if self.loss == "squared" else 1 - share @ share
        centred = self.x - share @ self.x
        scale = np.sqrt(share @ centred**2 / kept) if self.standardize else np.ones(len(self.x[0]))
        outputs = self.y.shape[1] if self.loss == "multinomial" else 1
        w, b = cp.Variable((len(scale), outputs)), cp.Variable((1, outputs))
        z = centred @ w + np.ones((len(share), 1)) @ b if self.intercept else self.x @ w

        def column(values: ArrayLike) -> Array:
            return np.outer(np.broadcast_to(values, scale.shape), np.ones(outputs))

        f, c = column(self.factors), column(scale)
        l1 = cp.sum(cp.multiply(f * c, cp.abs(w)))
        l2 = cp.sum_squares(cp.multiply(f**0.5 * c, w - column(self.prior))) / 2
        l2 /= self.y.std() if self.loss == "squared" else 1
        penalty = self.reg * (self.l1_share * l1 + (1 - self.l1_share) * l2)
        problem = cp.Problem(
            cp.Minimize(share @ self.losses(z, share) + penalty),
            [w >= column(self.lower), w <= column(self.upper)],
        )
        problem.solve(cp.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10, max_step_fraction=0.8)
        assert problem.status == cp.OPTIMAL, problem.status
        return float(problem.value)


def table(file: Path) -> NDArray[np.void]:
    return np.genfromtxt(file, delimiter=",", names=True, dtype=None, encoding="utf-8")


def stored_fits() -> dict[str, Fit]:
    t = table(RELEASE / "rows.csv")
    x = np.column_stack([t[name] for name in "abcde"])
    abc, flag, amount, count = x[:, :3], t["flag"], t["amount"], t["count"]
    kind = t["kind"][:, None] == np.unique(t["kind"])
    weight, offset = t["weight"], t["exposure"]
    sparse, sign = load_svmlight_file("tests-data/sparse.libsvm")
    s, positive = sparse.toarray(), (sign + 1) / 2
    earlier = table(RELEASE / "outputs/logistic/coefficients.csv")["coefficient"][:5]
    initial = [0.8032405321086553, -0.5768582327462831, 2.2626821821199803]
    return {
        "lasso": Fit(s, positive, "logistic", 0.01, 1),
        "multinomial": Fit(x, kind, "multinomial", 0.01, 0.5),
        "hinge": Fit(s, positive, "hinge", 0.01),
        "quantile": Fit(x, amount, "quantile", 0.01, shape=0.8),
        "huber": Fit(x, amount, "huber", 0.01, shape=1.35),
        "squared": Fit(x, amount, "squared", 0.05, 0.5),
        "poisson": Fit(x, count, "poisson", 0.01, weight=weight, offset=offset),
        "bounds": Fit(
            x, flag, "logistic", 0.02, 0.5,
            factors=[1, 1, 0, 3, 1], lower=-0.3, upper=[0.4, 1e3, 1e3, 1e3, 1e3],
        ),
        "no-intercept": Fit(s, positive, "logistic", 0.005, intercept=False),
        "far-column": Fit(np.column_stack([x, t["far"]]), flag, "logistic", 0.001),
        "path": Fit(s, positive, "logistic", 0.003, 1),
        "warm-start": Fit(x, flag, "logistic", 0.05, 0.8, prior=earlier),
        "paper-pdg": Fit(s, positive, "logistic", 0.005, standardize=False),
        "paper-rpdg": Fit(s, positive, "logistic", 0.05, standardize=False),
        "registry": Fit(x, flag, "logistic", 0.001),
        # Fitted without its L1 term. Its intercept ends within its bounds.
        "estimators/logistic": Fit(
            abc, flag, "logistic", 0.02,
            weight=weight, prior=initial, lower=[0, -0.3, -1], upper=[0.5, 1, 2],
        ),
        "estimators/linear": Fit(
            abc, amount, "huber", 0.01,
            shape=1.5, standardize=False, factors=[0, 1, 2.5], lower=-0.25, upper=1.25,
        ),
        "estimators/svc": Fit(abc, flag, "squared-hinge", 0.1, intercept=False),
        "estimators/glm": Fit(
            abc, count, "tweedie", 0.01, 1,
            shape=1.3, weight=weight, offset=offset,
            lower=[-1e3, -0.1, -1e3], upper=[0.2, 1e3, 1e3],
        ),
        "estimators/quantile": Fit(abc, amount, "quantile", 0.01, shape=0.8, weight=weight),
        "estimators/pipeline": Fit(abc, flag, "logistic", 0.01, 1),
    }  # fmt: skip


def hinge_fits() -> dict[str, Fit]:
    t = table(RELEASE / "rows.csv")
    # As ParityTest reads them: small values are 0, so that sparse rows have gaps.
    x = np.column_stack([np.where(abs(t[name]) < 0.5, 0, t[name]) for name in "abcd"])
    return {
        f"standardization {standardize}, intercept {intercept}, weights {weights}": Fit(
            x, t["flag"], "hinge", 0.05,
            standardize=standardize, intercept=intercept, weight=t["weight"] if weights else None,
        )
        for standardize, intercept, weights in itertools.product([False, True], repeat=3)
    }  # fmt: skip


if __name__ == "__main__":
    for title, fit in (stored_fits() | hinge_fits()).items():
        print(f"{title}: {fit.optimum():.10f}")
