"""Standard errors, tests and measures of fit, as the JVM worked them out."""

from __future__ import annotations

import base64
import difflib
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

#: A joint test needs each coefficient to keep this share of its variance given the others.
_INDEPENDENT = 1e-10
#: The most that a test at 5% may reject of true zeros under the usual law.
_TOLERATED = 0.06


class JointTest(NamedTuple):
    """Wald's test that some coefficients are all 0, on the scale of a chi-squared variable.

    The statistic and the p-value are NaN if one of them is undetermined, or if there are too few
    clusters. Fixed, bounded, redundant and unsupported coefficients are not tested.
    """

    coefficients: int
    statistic: float
    pValue: float


class Inference:
    """What ``standardErrors`` or ``clusterCol`` asked for. Get one from ``FitSummary.inference``.

    Attributes
    ----------
    kind
        ``model``, ``robust`` or ``clustered``.
    clusters
        Their number; 0 unless the errors are clustered.
    degreesOfFreedom
        Those of the t and F laws behind p-values and limits; infinite for the normal law.
    parameters
        The coefficients that were estimated; under a ridge, their effective number.
    dispersion, pearsonDispersion, deviance, logLikelihood, aic, bic
        As R defines them. The last three are NaN where the density has no closed form.
    """

    def __init__(self, report: Mapping[str, Any]) -> None:
        self._report = report
        self._names: list[str] = report["table"]["feature"]
        self.kind = str(report["kind"])
        self.clusters = int(report["clusters"])
        self.degreesOfFreedom = float(report["degreesOfFreedom"])
        self.parameters = float(report["parameters"])
        self.dispersion = float(report["dispersion"])
        self.pearsonDispersion = float(report["pearsonDispersion"])
        self.deviance = float(report["deviance"])
        self.logLikelihood = float(report["logLikelihood"])
        self.aic = float(report["aic"])
        self.bic = float(report["bic"])

    @property
    def table(self) -> pd.DataFrame:
        """The columns of ``inference.csv``, with 95% limits, and ``status``.

        That is ``estimated``, or else says why a row is NaN: ``fixed`` for a baseline,
        ``bounded`` at a bound, ``redundant``, ``undetermined`` where no finite estimate exists, or
        ``unsupported`` where the error would rest on one row or cluster.
        """
        import pandas as pd

        table = pd.DataFrame(self._report["table"])
        return table.astype(dict.fromkeys(table.columns[1:-1], float))

    @property
    def covariance(self) -> pd.DataFrame:
        """That of the estimated coefficients, with their names on both sides."""
        import pandas as pd

        names = [self._names[j] for j in self._estimated()]
        return pd.DataFrame(self._matrix(), index=names, columns=names)

    def jointTest(self, features: str | Sequence[int | str]) -> JointTest:
        """Tests some features together, given by name or index. It needs SciPy.

        A column's name stands for all its levels.
        """
        table = self._report["table"]
        listed = [features] if isinstance(features, str) else features
        asked = {j for feature in listed for j in self._indices(feature)}
        tested = [j for j in sorted(asked) if table["status"][j] in ("estimated", "undetermined")]
        rows = {feature: row for row, feature in enumerate(self._estimated())}
        count = len(tested)
        if not tested or 0 < self.clusters <= count or not rows.keys() >= set(tested):
            return JointTest(count, math.nan, math.nan)
        places = [rows[j] for j in tested]
        covariance = self._matrix()[np.ix_(places, places)]
        errors = np.sqrt(np.diag(covariance))
        if not errors.all():
            return JointTest(count, math.nan, math.nan)
        variances, axes = np.linalg.eigh(covariance / np.outer(errors, errors))
        if variances[0] <= _INDEPENDENT:
            return JointTest(count, math.nan, math.nan)
        ratios = np.array([table["coefficient"][j] for j in tested]) / errors
        freedom = self.degreesOfFreedom
        # As in Java: a coefficient that rests on few rows counts only for what its p-value shows.
        shown = _law(1, freedom).isf([table["pValue"][j] for j in tested])
        tempered = np.copysign(np.sqrt(np.minimum(ratios**2, shown)), ratios)
        statistic, trusted = (np.sum((axes.T @ z) ** 2 / variances) for z in (ratios, tempered))
        law = _law(count, freedom)
        if self.clusters > 0:
            left = self.clusters - count
            hotelling = _law(count, left, left / freedom)
            law = hotelling if hotelling.sf(law.isf(0.05)) > _TOLERATED else law
        return JointTest(count, float(statistic), float(law.sf(min(statistic, trusted))))

    def _indices(self, feature: int | str) -> list[int]:
        if not isinstance(feature, str):
            if 0 <= feature < len(self._names):
                return [feature]
            raise ValueError(f"The model has no feature {feature}.")
        known = {**self._report["terms"], **{name: [j] for j, name in enumerate(self._names)}}
        # The command's city=Lyon is Spark's city_Lyon.
        for name in (feature, feature.replace("=", "_")):
            if name in known:
                return list(known[name])
        near = difflib.get_close_matches(feature, known, 1)
        hint = "".join(f" Did you mean {name!r}?" for name in near)
        raise ValueError(f"The model has no feature {feature!r}.{hint}")

    def _estimated(self) -> list[int]:
        statuses = self._report["table"]["status"]
        return [j for j, status in enumerate(statuses) if status == "estimated"]

    def _matrix(self) -> NDArray[np.float64]:
        order = len(self._estimated())
        lower = np.zeros((order, order))
        packed = base64.b64decode(self._report["covariance"])
        lower[np.tril_indices(order)] = np.frombuffer(packed, dtype=">f8")
        matrix: NDArray[np.float64] = lower + np.tril(lower, -1).T
        return matrix

    def __repr__(self) -> str:
        return (
            f"Inference({self.kind} errors of {self.parameters:.4g} coefficients, "
            f"deviance {self.deviance:.8g}, AIC {self.aic:.8g})"
        )


def _law(restrictions: int, freedom: float, bias: float = 1) -> Any:
    """That of a Wald statistic, as ``Tails`` in Java."""
    from scipy import stats

    if math.isinf(freedom):
        return stats.chi2(restrictions)
    return stats.f(restrictions, freedom, scale=restrictions / bias)
