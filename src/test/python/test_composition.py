"""The estimators inside PySpark's own: Pipeline, CrossValidator and OneVsRest."""

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import OneVsRest, OneVsRestModel
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pytest import approx

import tables
from rpdg.ml import FitSummary, RpdgLogisticRegression
from tables import ROWS, point


def test_a_pipeline_is_saved_unfitted_and_fitted(raw, tmp_path):
    estimator = RpdgLogisticRegression(regParam=0.1, tol=1e-12, penaltyFactors=[1, 0, 1, 1])
    Pipeline(stages=[tables.assembler(), estimator]).save(str(tmp_path / "unfitted"))

    fitted = Pipeline.load(str(tmp_path / "unfitted")).fit(raw)
    fitted.save(str(tmp_path / "fitted"))
    loaded = PipelineModel.load(str(tmp_path / "fitted"))

    best, optimum = tables.logistic(0.1, factors=[1, 0, 1, 1])
    assert FitSummary.of(fitted).objective == approx(optimum, rel=1e-10)
    assert point(loaded.stages[1]) == approx(best, abs=1e-5)
    assert loaded.transform(raw).first() == fitted.transform(raw).first()
    with pytest.raises(ValueError, match="has no fit summary"):
        FitSummary.of(loaded)


def test_parallel_cross_validation_gives_each_fit_its_own_params(data, tmp_path):
    estimator = RpdgLogisticRegression()
    grid = ParamGridBuilder().addGrid(estimator.regParam, [100.0, 0.01, 1.0])
    search = CrossValidator(
        estimator=estimator,
        estimatorParamMaps=grid.addGrid(estimator.method, ["pdg"]).build(),
        evaluator=MulticlassClassificationEvaluator(metricName="logLoss"),
        numFolds=2,
        parallelism=3,
        seed=1,
    )
    search.save(str(tmp_path / "unfitted"))

    fitted = CrossValidator.load(str(tmp_path / "unfitted")).setParallelism(3).fit(data)
    fitted.save(str(tmp_path / "fitted"))

    strong, weak, middle = fitted.avgMetrics
    assert weak < middle < strong
    assert FitSummary.of(fitted).objective == approx(tables.logistic(0.01)[1], rel=1e-6)
    assert CrossValidatorModel.load(str(tmp_path / "fitted")).bestModel.getRegParam() == 0.01


def test_one_against_the_rest(data, tmp_path):
    classifier = RpdgLogisticRegression(regParam=0.1, tol=1e-12)
    OneVsRest(classifier=classifier, labelCol="kind").save(str(tmp_path / "unfitted"))

    fitted = OneVsRest.load(str(tmp_path / "unfitted")).setParallelism(2).fit(data)
    fitted.save(str(tmp_path / "fitted"))
    loaded = OneVsRestModel.load(str(tmp_path / "fitted"))

    assert len(loaded.models) == 3
    for kind, model in enumerate(loaded.models):
        best, optimum = tables.logistic(0.1, y=(ROWS["kind"] == kind).to_numpy(float))
        assert point(model) == approx(best, abs=1e-5)
        assert FitSummary.of(fitted.models[kind]).objective == approx(optimum, rel=1e-10)
    with pytest.raises(ValueError, match="holds 3 fitted models"):
        FitSummary.of(fitted)
