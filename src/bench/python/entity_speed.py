"""Times models of entities beside their peers: entity_speed.py [absorbed] [random] [groups].

``rpdg.fit`` and ``applyInPandas`` start from a cached Spark table, and the others from a table in
memory. The random effects need R with lme4.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyfixest
from pyspark.sql import DataFrame, SparkSession

import rpdg

ROWS = 1_000_000

#: Seconds, and the slope of x1, which shows that both fit the same model.
Timing = tuple[float, float]

LME4 = """
rows <- read.csv(commandArgs(TRUE)[1])
seconds <- system.time(fit <- lme4::lmer(y ~ x1 + x2 + (1 | user) + (1 | item), rows))[["elapsed"]]
cat(seconds, lme4::fixef(fit)[["x1"]])
"""


def timed(fit: Callable[[], float], warm_ups: int, repeats: int) -> Timing:
    seconds = []
    for _ in range(warm_ups + repeats):
        start = time.perf_counter()
        slope = fit()
        seconds.append(time.perf_counter() - start)
    print(" ".join(f"{each:.2f}" for each in seconds), file=sys.stderr)
    return statistics.median(seconds[warm_ups:]), slope


def cached(spark: SparkSession, rows: pd.DataFrame) -> DataFrame:
    spark.catalog.clearCache()
    with tempfile.TemporaryDirectory() as folder:
        rows.to_parquet(f"{folder}/rows.parquet")
        table = spark.read.parquet(folder).repartition(spark.sparkContext.defaultParallelism)
        table = table.localCheckpoint().cache()
        table.count()
    return table


def ours(table: DataFrame, formula: str, **options: Any) -> float:
    estimates = rpdg.fit(table, formula, **options).table("inference")
    return float(estimates[estimates["feature"] == "x1"]["coefficient"].mean())


def with_labels(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Adds two features, of which one follows the entities' effects, an amount and a count."""
    random = np.random.default_rng(1)
    effects = sum(random.normal(0, 0.5, rows[each].max() + 1)[rows[each]] for each in columns)
    rows["x1"] = random.normal(size=ROWS) + effects / 2
    rows["x2"] = random.normal(size=ROWS)
    margin = 0.3 * rows["x1"] - 0.2 * rows["x2"] + effects
    return rows.assign(y=margin + random.normal(size=ROWS), count=random.poisson(np.exp(margin)))


def panel(moves: float) -> pd.DataFrame:
    """Ten years of 100,000 workers, who each year may move to one of 5,000 firms nearby."""
    random = np.random.default_rng(2)
    worker, year = np.divmod(np.arange(ROWS), 10)
    reach = 5000 if moves == 1 else 20
    steps = random.integers(-reach, reach + 1, ROWS) * (random.random(ROWS) < moves)
    firm = (worker // 20 + steps.reshape(-1, 10).cumsum(axis=1).ravel()) % 5000
    rows = pd.DataFrame({"worker": worker, "year": year, "firm": firm})
    return with_labels(rows, list(rows))


def fixest(rows: pd.DataFrame, formula: str, loss: str, demeaner: Any) -> float:
    fit = pyfixest.fepois if loss == "poisson" else pyfixest.feols
    try:
        return float(fit(formula, rows, vcov={"CRV1": "firm"}, demeaner=demeaner).coef()["x1"])
    except ValueError as failure:
        # Its default demeaning gives up where few workers move.
        print(failure, file=sys.stderr)
        return float("nan")


def absorbed(spark: SparkSession) -> None:
    for title, moves, losses in [("any", 1, ["squared", "poisson"]), ("few", 0.1, ["squared"])]:
        rows = panel(moves)
        table = cached(spark, rows)
        for loss in losses:
            formula = ("count" if loss == "poisson" else "y") + " ~ x1 + x2 | worker + year + firm"
            first = (title, loss) == ("any", "squared")
            own = timed(partial(ours, table, formula, loss=loss, cluster="firm"), 4 * first + 1, 3)
            for name, way in [("pyfixest", None), ("pyfixest with LSMR", pyfixest.LsmrDemeaner())]:
                peer = partial(fixest, rows, formula, loss, way)
                times = timed(peer, first, 3 if title == "any" else 1)
                report(f"Absorbed, {loss}, {title} moves", own, name, times)


def random_effects(spark: SparkSession) -> None:
    random = np.random.default_rng(3)
    users, items = random.integers(0, 50_000, ROWS), random.integers(0, 2000, ROWS)
    rows = with_labels(pd.DataFrame({"user": users, "item": items}), ["user", "item"])
    formula = "y ~ x1 + x2 + (1 | user) + (1 | item)"
    fit = partial(ours, cached(spark, rows), formula, loss="squared", standard_errors="model")
    own = timed(fit, 1, 3)
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        rows.to_csv(file.name, index=False)
        printed = subprocess.check_output(
            ["Rscript", "-e", LME4.strip().replace("\n", ";"), file.name]
        )
    seconds, slope = map(float, printed.split())
    report("Crossed random effects", own, "lme4", (seconds, slope))


def by_statsmodels(table: DataFrame) -> float:
    def fit(rows: pd.DataFrame) -> pd.DataFrame:
        import statsmodels.api as sm

        features = sm.add_constant(rows[["x1", "x2"]].to_numpy())
        found = sm.GLM(rows["count"].to_numpy(), features, sm.families.Poisson()).fit()
        return pd.DataFrame({"at": range(3), "coefficient": found.params, "error": found.bse})

    schema = "at int, coefficient double, error double"
    needed = table.select("store", "x1", "x2", "count")
    estimates = needed.groupBy("store").applyInPandas(fit, schema).toPandas()
    return float(estimates[estimates["at"] == 1]["coefficient"].mean())


def groups(spark: SparkSession) -> None:
    stores = np.random.default_rng(4).integers(0, 10_000, ROWS)
    table = cached(spark, with_labels(pd.DataFrame({"store": stores}), ["store"]))
    fit = partial(
        ours, table, "count ~ x1 + x2", loss="poisson", by="store", standard_errors="model"
    )
    peer = partial(by_statsmodels, table)
    report("10,000 groups", timed(fit, 2, 3), "applyInPandas with statsmodels", timed(peer, 0, 1))


def report(title: str, own: Timing, name: str, peer: Timing) -> None:
    times = f"{own[0]:.2f} | {name} | {peer[0]:.2f} | {peer[0] / own[0]:.2f}"
    print(f"| {title} | {times} | {own[1]:.6f} | {peer[1]:.6f} |", flush=True)


def main(names: list[str]) -> None:
    settings = {"spark.driver.memory": "6g", "spark.ui.enabled": "false"}
    spark = SparkSession.builder.config(map=settings).getOrCreate()
    print("| Model | Ours, s | Peer | Its time, s | Over ours | Our slope | Its slope |")
    print("|" + " --- |" * 7)
    benchmarks = {"absorbed": absorbed, "random": random_effects, "groups": groups}
    for name in names or benchmarks:
        benchmarks[name](spark)


if __name__ == "__main__":
    main(sys.argv[1:])
