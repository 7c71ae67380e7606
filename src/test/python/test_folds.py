"""Cross-validation, against ridge regressions that NumPy solves fold by fold."""

import numpy as np
import pytest
from pyspark.ml import Pipeline

import tables
from rpdg.ml import FitSummary, RpdgLinearRegression, RpdgLogisticRegression


def held_out_rmse(strength, folds):
    """MLlib standardizes by the training rows, and divides the L2 term by the label's deviation."""
    y = tables.ROWS["amount"].to_numpy()
    residuals = []
    for fold in np.unique(folds):
        train = folds != fold
        x = (tables.X - tables.X[train].mean(axis=0)) / tables.X[train].std(axis=0)
        ridge = strength / y[train].std() * train.sum() * np.eye(x.shape[1])
        slopes = np.linalg.solve(x[train].T @ x[train] + ridge, x[train].T @ y[train])
        residuals.extend((y - y[train].mean() - x @ slopes)[~train])
    return np.sqrt(np.mean(np.square(residuals)))


def test_the_folds_choose_among_the_penalties(data):
    strengths = [1.0, 0.01, 0.0]
    folds = 2 * (tables.X[:, 3] > 0) + (tables.X[:, 0] > 0)
    expected = [held_out_rmse(each, folds) for each in strengths]
    estimator = RpdgLinearRegression(labelCol="amount", foldCol="site", regParams=strengths)

    model = estimator.fit(data.selectExpr("*", "concat(noise > 0, '/', age > 0) as site"))

    tried = FitSummary.of(model).candidates
    assert tried["error"].tolist() == pytest.approx(expected, abs=1e-4)
    assert tried["regParam"][tried["chosen"]].tolist() == [model.getRegParam()]
    assert model.getRegParam() == strengths[np.argmin(expected)]


def test_a_saved_pipeline_keeps_its_folds(raw, tmp_path):
    lasso = RpdgLogisticRegression(elasticNetParam=1, numFolds=3, select="one-se")
    Pipeline(stages=[tables.assembler(), lasso]).save(str(tmp_path / "pipeline"))

    tried = FitSummary.of(Pipeline.load(str(tmp_path / "pipeline")).fit(raw)).candidates

    assert tried["nonZero"][0] == 0
    assert tried["chosen"].idxmax() < tried["error"].idxmin()


def test_without_folds_there_are_no_candidates(data):
    assert FitSummary.of(RpdgLogisticRegression(regParam=0.1).fit(data)).candidates.empty
