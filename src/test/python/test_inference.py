"""Standard errors against R's glm and sandwich, as inference/expected.R ran them."""

import contextlib
import math

import numpy as np
import pandas as pd
import pytest
from pyspark.ml.feature import VectorAssembler
from pyspark.sql.functions import lit
from pytest import approx

from rpdg.ml import FitSummary, FitWarning, RpdgGeneralizedLinearRegression, RpdgLinearRegression
from tables import ROOT

FOLDER = ROOT / "src/test/resources/rpdg/ml/inference"
LEVELS = ["group_a", "group_b", "group_c", "group_d"]
AS_IN_R = ["(intercept)", "x", "income", *LEVELS[1:]]
KINDS = {
    "model": {"standardErrors": "model"},
    "robust": {"standardErrors": "robust"},
    "clustered": {"clusterCol": "firm"},
}


def from_r(quantity):
    lines = pd.read_csv(FOLDER / "expected.csv").query("case == 'poisson log' & weight == 'weight'")
    return [float(word) for word in lines.set_index("quantity")["values"][quantity].split()]


@pytest.fixture(scope="module")
def rows(spark, tmp_path_factory):
    table = pd.get_dummies(pd.read_csv(FOLDER / "rows.csv"), dtype=int)
    path = tmp_path_factory.mktemp("inference") / "rows.csv"
    table.to_csv(path, index=False)
    schema = ", ".join(f"`{name}` double" for name in table)
    assembler = VectorAssembler(inputCols=["x", "income", *LEVELS], outputCol="features")
    return assembler.transform(spark.read.csv(str(path), schema=schema, header=True))


def inference(rows, **params):
    estimator = RpdgGeneralizedLinearRegression(
        family="poisson", labelCol="count", weightCol="weight", offsetCol="offset", baselines=[2]
    )
    return FitSummary.of(estimator.setParams(**params).fit(rows)).inference


@pytest.mark.parametrize("kind", KINDS)
def test_errors_and_tests_agree_with_r(rows, kind):
    # These counts vary more than Poisson's, which only the model's errors trust.
    overdispersed = pytest.warns(FitWarning, match="vary more than this family allows")
    with overdispersed if kind == "model" else contextlib.nullcontext():
        found = inference(rows, **KINDS[kind])

    table = found.table.set_index("feature")
    assert found.kind == kind
    assert list(table["coefficient"][AS_IN_R]) == approx(from_r("coefficient"), rel=1e-6)
    assert list(table["stdError"][AS_IN_R]) == approx(from_r(kind), rel=1e-6)
    assert np.diag(found.covariance.loc[AS_IN_R, AS_IN_R]) ** 0.5 == approx(from_r(kind), rel=1e-6)
    assert table["status"]["group_a"] == "fixed"
    assert math.isnan(table["stdError"]["group_a"])
    measures = [found.dispersion, found.deviance, found.logLikelihood, found.aic, found.bic]
    assert measures == approx(from_r("fit"), rel=1e-6)

    levels = found.jointTest(LEVELS)
    assert levels.coefficients == 3
    assert levels.statistic == approx(from_r("wald")[list(KINDS).index(kind)], rel=1e-6)
    # The test of one coefficient is the table's, under the normal law and under Student's.
    assert found.jointTest([1]).pValue == approx(table["pValue"]["income"], rel=1e-9)
    with pytest.raises(ValueError, match="no feature 'group_e'"):
        found.jointTest(["group_e"])


def test_features_go_by_name(rows):
    estimator = RpdgGeneralizedLinearRegression(
        family="poisson", labelCol="count", standardErrors="robust", namedBaselines=["group=a"]
    ).setLowerBounds(["x", 1], [2.0, -9.0])
    # The levels came as columns of their own, which would each be a term.
    coded = rows.select("features", "count", lit(0).alias("group"))

    with pytest.warns(FitWarning, match="no standard error for feature x: .* its bound"):
        found = FitSummary.of(estimator.fit(coded)).inference

    table = found.table.set_index("feature")
    assert list(table["status"][:3]) == ["bounded", "estimated", "fixed"]
    assert table["coefficient"]["x"] == 2
    assert found.jointTest("group") == found.jointTest([0, 3, "group=c", "group_d"])
    assert found.jointTest("group").coefficients == 3
    with pytest.raises(ValueError, match=r"'incme' for namedUpperBounds\. Did you mean 'income'"):
        estimator.setUpperBounds(["incme"], [0]).fit(rows)


def test_errors_come_only_when_asked_for(rows):
    assert inference(rows) is None


@pytest.mark.classic
def test_a_joint_test_on_few_clusters_is_javas(spark, data):
    rows = data.selectExpr("*", "int(abs(noise) * 1000) % 7 AS site")
    model = RpdgLinearRegression(labelCol="amount", clusterCol="site").fit(rows)
    features = spark.sparkContext._gateway.new_array(spark._jvm.int, 3)
    features[0], features[1], features[2] = 1, 2, 3

    java = spark._jvm.rpdg.ml.FitSummary.of(model._java_obj).inference().get().jointTest(features)

    ours = FitSummary.of(model).inference.jointTest([1, 2, 3])
    assert ours.pValue == approx(java.pValue(), rel=1e-6)
