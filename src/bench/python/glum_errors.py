"""Times glum's Poisson fit of the claims with robust errors: a line of JSON in, and one out."""

import json
import statistics
import sys
import time

import numpy as np
import pandas as pd
from glum import GeneralizedLinearRegressor

NUMBERS = ["VehPower", "VehAge", "DrivAge", "BonusMalus", "Density"]
TEXTS = ["Area", "VehBrand", "VehGas", "Region"]


def answer(file: str, repeats: int) -> dict[str, float]:
    """Text columns stay categorical, which glum has kernels for, and its tolerance is its own."""
    policies = pd.read_csv(file)
    x = policies[NUMBERS + TEXTS].astype(
        {**dict.fromkeys(NUMBERS, float), **dict.fromkeys(TEXTS, "category")}
    )
    y, offset = policies["ClaimNb"].to_numpy(float), np.log(policies["Exposure"].to_numpy())
    glm = GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True, robust=True)
    seconds = []
    for _ in range(1 + repeats):
        start = time.perf_counter()
        glm.fit(x, y, offset=offset, store_covariance_matrix=True)
        seconds.append(time.perf_counter() - start)
    first = list(glm.feature_names_).index(NUMBERS[0])
    return {
        "seconds": statistics.median(seconds[1:]),
        "coefficient": float(glm.coef_[first]),
        "error": float(np.sqrt(glm.covariance_matrix_[first + 1, first + 1])),
    }


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(**json.loads(line))), flush=True)
