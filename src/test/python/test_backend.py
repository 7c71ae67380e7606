"""On a Spark Connect server, the plugins stand our estimators in for MLlib's."""

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import LinearSVC, LogisticRegression
from pyspark.ml.regression import GeneralizedLinearRegression, LinearRegression
from pytest import approx

import rpdg.ml
import tables
from rpdg.ml import ConvergenceWarning, FitSummary, RpdgGeneralizedLinearRegression
from tables import point

pytestmark = pytest.mark.connect
SETTING = "spark.connect.ml.backend.classes"


@pytest.fixture
def backend(spark):
    yield lambda name: spark.conf.set(SETTING, f"rpdg.connect.{name}")
    spark.conf.unset(SETTING)


@pytest.mark.parametrize("stock", [LogisticRegression, LinearRegression, LinearSVC])
def test_mllibs_class_gives_our_model(data, backend, stock):
    # Three of MLlib's iterations end elsewhere than three of our passes.
    params = {"regParam": 0.1, "maxIter": 3, "tol": 0.0}
    if stock is LinearRegression:
        params |= {"labelCol": "amount", "loss": "huber"}
    with pytest.warns(ConvergenceWarning):
        ours = point(getattr(rpdg.ml, f"Rpdg{stock.__name__}")(**params).fit(data))
    assert point(stock(**params).fit(data)) != approx(ours, abs=1e-4)

    backend("RpdgBackend")

    assert point(stock(**params).fit(data)) == approx(ours, abs=1e-12)


def test_a_pipeline_is_saved_and_loaded_with_or_without_the_plugin(spark, raw, backend, tmp_path):
    # MLlib itself refuses an L1 term under Huber's loss.
    lasso = LinearRegression(labelCol="amount", loss="huber", regParam=100, elasticNetParam=1)
    Pipeline(stages=[tables.assembler(), lasso]).save(str(tmp_path / "before"))
    backend("RpdgBackend")

    Pipeline.load(str(tmp_path / "before")).save(str(tmp_path / "after"))
    fitted = Pipeline.load(str(tmp_path / "after")).fit(raw)
    fitted.save(str(tmp_path / "fitted"))
    spark.conf.unset(SETTING)

    assert not fitted.stages[1].coefficients.toArray().any()
    assert PipelineModel.load(str(tmp_path / "fitted")).transform(raw).first().prediction
    assert Pipeline.load(str(tmp_path / "after")).getStages()[1].getLoss() == "huber"


def test_generalised_linear_models_have_a_plugin_of_their_own(data, backend):
    params = {"family": "poisson", "labelCol": "visits", "regParam": 0.5}
    ours = RpdgGeneralizedLinearRegression(**params).fit(data)
    assert FitSummary.of(ours).converged

    backend("RpdgBackend")
    assert point(GeneralizedLinearRegression(**params).fit(data)) != approx(point(ours), abs=1e-3)
    backend("RpdgGlmBackend")
    assert point(GeneralizedLinearRegression(**params).fit(data)) == approx(point(ours), abs=1e-9)
