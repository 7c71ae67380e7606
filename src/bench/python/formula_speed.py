"""Times a Poisson formula with crosses and standard errors: formula_speed.py DATA_FOLDER.

``rpdg.fit`` and MLlib start from one cached Spark table, and glum from a pandas table.
"""

import statistics
import sys
import time
from collections.abc import Callable

import pandas as pd
from glum import GeneralizedLinearRegressor
from pyspark.ml.feature import RFormula
from pyspark.ml.regression import GeneralizedLinearRegression
from pyspark.sql import DataFrame, SparkSession

import rpdg

#: VehPower is in no cross, so its slope and error show that all fit the same model.
TERMS = "VehPower + logDensity + Region + DrivAge:VehGas + BonusMalus:Area + VehAge"
FORMULA = f"ClaimNb ~ {TERMS} + VehBrand*VehGas"

Slope = tuple[float, float]


def ours(table: DataFrame) -> Slope:
    model = rpdg.fit(table, FORMULA, loss="poisson", exposure="Exposure", standard_errors="robust")
    row = model.table("inference").set_index("feature").loc["VehPower"]
    return float(row["coefficient"]), float(row["stdError"])


def glum(table: pd.DataFrame) -> Slope:
    glm = GeneralizedLinearRegressor(
        family="poisson", alpha=0, formula=FORMULA, drop_first=True, robust=True
    )
    glm.fit(table, offset=table["logExposure"].to_numpy(), store_covariance_matrix=True)
    at = list(glm.feature_names_).index("VehPower")
    return float(glm.coef_[at]), float(glm.covariance_matrix_[at + 1, at + 1] ** 0.5)


def mllib(table: DataFrame) -> Slope:
    """RFormula's cross of two texts is redundant, so it gets them joined."""
    rows = RFormula(formula=f"ClaimNb ~ {TERMS} + brandGas").fit(table).transform(table)
    model = GeneralizedLinearRegression(family="poisson", offsetCol="logExposure").fit(rows)
    summary = model.summary
    _ = summary.deviance, summary.aic
    return float(model.coefficients[0]), summary.coefficientStandardErrors[0]


def timed(fit: Callable[[], Slope], warm_ups: int, repeats: int) -> tuple[float, Slope]:
    seconds = []
    for _ in range(warm_ups + repeats):
        start = time.perf_counter()
        slope = fit()
        seconds.append(time.perf_counter() - start)
    print(" ".join(f"{each:.2f}" for each in seconds), file=sys.stderr)
    return statistics.median(seconds[warm_ups:]), slope


def main(folder: str) -> None:
    settings = {"spark.driver.memory": "8g", "spark.ui.enabled": "false"}
    spark = SparkSession.builder.config(map=settings).getOrCreate()
    table = (
        spark.read.csv(f"{folder}/motor-claims.csv.gz", header=True, inferSchema=True)
        .selectExpr(
            "*",
            "ln(Density) AS logDensity",
            "ln(Exposure) AS logExposure",
            "VehBrand || VehGas AS brandGas",
        )
        .repartition(2 * spark.sparkContext.defaultParallelism)
        .cache()
    )
    local = table.toPandas()
    local = local.astype(dict.fromkeys(["Area", "VehBrand", "VehGas", "Region"], "category"))

    results = {
        "rpdg.fit": timed(lambda: ours(table), 3, 5),
        "glum": timed(lambda: glum(local), 1, 3),
        "RFormula and MLlib": timed(lambda: mllib(table), 1, 1),
    }
    print("| Fit | Seconds | Over ours | Slope of VehPower | Its error |\n|" + " --- |" * 5)
    for name, (seconds, (slope, error)) in results.items():
        ratio = seconds / results["rpdg.fit"][0]
        print(f"| {name} | {seconds:.2f} | {ratio:.2f} | {slope:.7f} | {error:.7f} |")


if __name__ == "__main__":
    main(sys.argv[1])
