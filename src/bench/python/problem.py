"""A workload as single-machine solvers take it: scaled so that the penalty is plain."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

Array = NDArray[np.float64]
Matrix = Array | sparse.csr_matrix


class Request(TypedDict):
    """What SingleMachine.java sends. The folder is written by RowFiles.java."""

    folder: str
    loss: str
    regParam: float
    l1Share: float
    accuracy: float
    reference: float
    cap: float


@dataclass(frozen=True)
class Model:
    """A row of slopes and an intercept for each output."""

    slopes: Array
    intercepts: Array


@dataclass(frozen=True)
class Problem:
    """The mean loss, plus l1 |w|_1 + l2 |w|^2 / 2, with a free intercept."""

    loss: str
    x: Matrix
    y: Array
    offset: Array
    l1: float
    l2: float

    @property
    def outputs(self) -> int:
        classes = int(self.y.max()) + 1
        return classes if self.loss == "LOGISTIC" and classes > 2 else 1

    def objective(self, model: Model) -> float:
        """Only steers the search for a tolerance. Scorer.java gives the reported value."""
        margins = self.x @ model.slopes.T + model.intercepts
        z, y = margins[:, 0] + self.offset, self.y
        if self.outputs > 1:
            losses = special.logsumexp(margins, axis=1) - margins[np.arange(len(y)), y.astype(int)]
        elif self.loss == "LOGISTIC":
            losses = np.logaddexp(0, (1 - 2 * y) * z)
        elif self.loss == "HINGE":
            losses = np.maximum(0, 1 - (2 * y - 1) * z)
        elif self.loss == "POISSON":
            losses = special.kl_div(y, np.exp(z))
        else:
            losses = (z - y) ** 2 / 2
        w = model.slopes
        return float(losses.mean() + self.l1 * np.abs(w).sum() + self.l2 * (w**2).sum() / 2)


@dataclass(frozen=True)
class Scaling:
    """Column j of a problem is (column used[j] of the data - centres[j]) / scales[j]."""

    width: int
    used: NDArray[np.intp]
    centres: Array
    scales: Array

    def undo(self, model: Model) -> Model:
        slopes = np.zeros((len(model.slopes), self.width))
        slopes[:, self.used] = model.slopes / self.scales
        return Model(slopes, model.intercepts - slopes[:, self.used] @ self.centres)


def read(request: Request) -> tuple[Problem, Scaling]:
    """Drops empty columns and centres dense ones. Both help a solver, and keep the optimum."""
    folder = Path(request["folder"])

    def joined(suffix: str, dtype: str = "<f8") -> Array:
        return np.concatenate([np.fromfile(f, dtype) for f in sorted(folder.glob("*." + suffix))])

    y, offset, lengths = joined("rows").reshape(-1, 3).T.copy()
    scales, values, indices = joined("scales"), joined("values"), joined("indices", "<i4")
    width = len(scales)
    if len(indices):
        x = sparse.csr_matrix((values, indices, np.r_[0, lengths.cumsum()]), (len(y), width))
        used = np.flatnonzero((x.getnnz(axis=0) > 0) & (scales > 0))
        centres = np.zeros(len(used))
        x = x[:, used]
        x.data /= scales[used][x.indices]
    else:
        used = np.flatnonzero(scales > 0)
        x = values.reshape(-1, width).take(used, axis=1)
        centres = x.mean(axis=0)
        x -= centres
        x /= scales[used]
    l1 = request["regParam"] * request["l1Share"]
    l2 = (request["regParam"] - l1) / (y.std() if request["loss"] == "SQUARED" else 1)
    problem = Problem(request["loss"], x, y, offset, l1, l2)
    return problem, Scaling(width, used, centres, scales[used])
