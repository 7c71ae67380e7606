"""``rpdg.fit``, its model, ``rpdg.retrain`` and RpdgFormula."""

from __future__ import annotations

import json

import numpy as np
import pandas as pd
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.tuning import ParamGridBuilder, TrainValidationSplit

import rpdg
import tables
from rpdg.ml import ConvergenceWarning, FitWarning, RpdgFormula, RpdgFormulaModel

FORMULA = "amount ~ age + income + `<b>$x$` + noise"
DESIGN = np.column_stack([tables.X, np.ones(len(tables.X))])
AMOUNT = tables.ROWS["amount"].to_numpy()
BEST = np.linalg.lstsq(DESIGN, AMOUNT, rcond=None)[0]


@pytest.fixture(scope="module")
def model(raw):
    return rpdg.fit(raw, FORMULA, loss="squared", standard_errors="model")


def test_a_fit_has_the_coefficients_and_errors_of_least_squares(model):
    assert list(model.coefficients["feature"]) == [*tables.NAMES, "(intercept)"]
    np.testing.assert_allclose(model.coefficients["coefficient"], BEST, atol=1e-8)
    variance = np.sum((AMOUNT - DESIGN @ BEST) ** 2) / (len(AMOUNT) - 5)
    errors = np.sqrt(variance * np.diag(np.linalg.inv(DESIGN.T @ DESIGN)))
    found = model.inference.set_index("feature")["stdError"][model.coefficients["feature"]]
    np.testing.assert_allclose(found, errors, rtol=1e-7)
    assert model.summary["converged"]


def test_each_kind_of_table_gets_predictions_of_its_kind(model, raw):
    spark_rows = model.predict(raw).toPandas()
    np.testing.assert_allclose(spark_rows["prediction"], DESIGN @ BEST, atol=1e-7)

    shuffled = tables.ROWS.sample(frac=1, random_state=1).assign(prediction="mine")
    scored = model.predict(shuffled)
    assert list(scored.columns) == [*tables.ROWS, "input_prediction", "prediction"]
    np.testing.assert_allclose(scored["prediction"].sort_index(), DESIGN @ BEST, atol=1e-7)
    with pytest.raises(ValueError, match=r"^Column 'age' holds 'old'"):
        model.predict(tables.ROWS.assign(age="old"))


def test_intervals_effects_and_contributions_are_those_of_least_squares(model, raw):
    variance = np.sum((AMOUNT - DESIGN @ BEST) ** 2) / (len(AMOUNT) - 5)
    covariance = variance * np.linalg.inv(DESIGN.T @ DESIGN)
    # The 95% point of Student's law with 235 degrees of freedom.
    half = 1.6513635 * np.sqrt(np.sum(DESIGN @ covariance * DESIGN, axis=1))
    scored = model.predict(tables.ROWS, interval=0.9, explain=True)
    np.testing.assert_allclose(scored["upper"] - scored["prediction"], half, rtol=1e-6)
    np.testing.assert_allclose(scored.filter(like="contribution_").sum(axis=1), DESIGN @ BEST)
    assert model.predict(raw, interval=0.9).columns[-2:] == ["lower", "upper"]

    slopes = model.marginal_effects(raw)
    assert list(slopes["column"]) == tables.NAMES
    np.testing.assert_allclose(slopes["effect"], BEST[:4], atol=1e-8)
    np.testing.assert_allclose(slopes["stdError"], np.sqrt(np.diag(covariance))[:4], rtol=1e-7)

    line = model.effects.query("term == 'age'")
    from_mean = line["value"].astype(float) - tables.ROWS["age"].mean()
    np.testing.assert_allclose(line["effect"], BEST[0] * from_mean, atol=1e-8)


def test_entities_and_groups_are_tables(spark):
    shop = np.array(["01", "b", "c"])[np.arange(len(AMOUNT)) % 3]
    table = tables.ROWS.assign(shop=shop)
    absorbed = rpdg.fit(table, "amount ~ age | shop", loss="squared")
    effects = absorbed.entities.set_index("level")["effect"]
    design = np.column_stack([table["age"], pd.get_dummies(shop)]).astype(float)
    best = np.linalg.lstsq(design, AMOUNT, rcond=None)[0]
    assert effects["c"] - effects["01"] == pytest.approx(best[3] - best[1], abs=1e-6)
    assert absorbed.groups is None

    each = rpdg.fit(table, "amount ~ age", loss="squared", by="shop")
    assert dict(zip(each.groups["group"], each.groups["rows"])) == {"01": 80, "b": 80, "c": 80}
    assert set(each.coefficients["group"]) == set(shop)


def test_pandas_types_keep_their_meaning(spark):
    group = np.arange(60) % 3
    means = np.array([1.0, 5.0, 2.0])
    table = pd.DataFrame(
        {
            "y": means[group] + np.repeat([-1.0, 1.0], 30),
            "codes": pd.Categorical(group + 1),
            "words": np.array(["NA?", None, "b"], dtype=object)[group],
            "counts": pd.array([[7, None, 9][each] for each in group], dtype="Int64"),
            "flags": pd.array([[True, None, False][each] for each in group], dtype="boolean"),
            "days": pd.to_datetime(np.array(["2024-01-31", None, "2024-03-01"])[group]),
        }
    )
    # Each column tells the three groups apart, by a level or a gap.
    for column in table.columns[1:]:
        fitted = rpdg.fit(table, f"y ~ {column}", loss="squared")
        np.testing.assert_allclose(fitted.predict(table)["prediction"], means[group], atol=1e-6)


def test_a_saved_model_is_whole(model, raw, tmp_path):
    model.save(tmp_path / "m")
    assert json.loads((tmp_path / "m/summary.json").read_text()) == model.summary
    loaded = rpdg.load(tmp_path / "m")
    pd.testing.assert_frame_equal(loaded.inference, model.inference)
    assert loaded.predict(raw, 0.95).collect() == model.predict(raw, 0.95).collect()
    with pytest.raises(ValueError, match="exists"):
        loaded.save(tmp_path / "m")
    loaded.save(tmp_path / "m", overwrite=True)


def test_the_report_shows_names_as_text(model):
    page = model._repr_html_()
    assert page.count("<") == 2
    assert "&amp;lt;b&amp;gt;$x$" in page


def test_options_are_those_of_train(raw):
    bounded = rpdg.fit(raw, FORMULA, loss="squared", upper_bound={"age": 0.5}, reg_param=[1e-9, 0])
    assert bounded.coefficients["coefficient"][0] == 0.5
    assert set(bounded.table("path")["regParam"]) == {1e-9, 0}
    assert bounded.inference is None
    with pytest.raises(ValueError, match="no covariance"):
        bounded.predict(tables.ROWS, interval=0.95)

    with pytest.raises(TypeError, match="Did you mean reg_param"):
        rpdg.fit(raw, FORMULA, regParam=1)
    with pytest.raises(ValueError, match=r"^`max_passes` must be"):
        rpdg.fit(raw, FORMULA, max_passes=-1)
    with pytest.raises(ValueError, match="`loss` squared"):
        rpdg.fit(raw, FORMULA)
    with pytest.warns(ConvergenceWarning):
        rpdg.fit(raw, "label ~ age + income", max_passes=1)


def test_retraining_publishes_a_sound_model_and_holds_back_another(spark, tmp_path):
    options = {"loss": "squared", "registry": tmp_path / "r"}
    first = rpdg.retrain(tables.ROWS, FORMULA, run_id="monday", **options)
    assert (first.published, first.version) == (True, 1)
    again = rpdg.retrain(tables.ROWS, FORMULA, run_id="monday", **options)
    assert (again.version, again.summary) == (1, first.summary)

    with pytest.warns(FitWarning) as said:
        spoilt = rpdg.retrain(tables.ROWS.assign(amount=AMOUNT[::-1]), FORMULA, **options)
    assert (spoilt.published, spoilt.version) == (False, None)
    assert spoilt.reason in str(said[-1].message)
    assert rpdg.load(tmp_path / "r").summary == first.summary


def test_the_estimator_is_tuned_and_saved_in_a_pipeline(raw, tmp_path):
    rows = raw.drop("label")
    formula = RpdgFormula(formula=FORMULA, loss="squared")
    grid = ParamGridBuilder().addGrid(formula.regParam, [100.0, 0.0]).build()
    tuner = TrainValidationSplit(
        estimator=Pipeline(stages=[formula]),
        estimatorParamMaps=grid,
        evaluator=RegressionEvaluator(),
        seed=1,
    )
    tuner.fit(rows).bestModel.save(str(tmp_path / "p"))

    loaded = PipelineModel.load(str(tmp_path / "p"))
    assert isinstance(loaded.stages[0], RpdgFormulaModel)
    np.testing.assert_allclose(loaded.stages[0].coefficients["coefficient"], BEST, atol=1e-8)
    scored = loaded.transform(rows).toPandas()
    np.testing.assert_allclose(
        scored[["prediction", "label"]].T, [DESIGN @ BEST, AMOUNT], atol=1e-7
    )

    formula.save(str(tmp_path / "e"))
    assert RpdgFormula.load(str(tmp_path / "e")).getFormula() == FORMULA
