"""Entities and groups from Python. Expected values are from NumPy's least squares."""

import numpy as np
import pandas as pd
import pytest

import rpdg
from tables import ROOT


@pytest.fixture(scope="module")
def firms():
    return pd.read_csv(ROOT / "tests-data/grunfeld.csv")


def test_absorbed_effects_predict_as_a_column_for_each_entity_does(spark, firms):
    formula = "invest ~ value | firm + year"
    model = rpdg.fit(firms, formula, loss="squared", cluster=["firm", "year"])

    columns = pd.get_dummies(
        firms[["value", "firm", "year"]], columns=["firm", "year"], dtype=float
    )
    solution = np.linalg.lstsq(columns, firms["invest"], rcond=None)[0]
    assert model.predict(firms)["prediction"].to_numpy() == pytest.approx(columns @ solution)
    assert model.summary["inference"]["clusters"] == 11


def test_each_group_has_its_own_line(spark, firms):
    model = rpdg.fit(firms, "invest ~ value", loss="squared", by="firm")

    slopes = model.coefficients.query("feature == 'value'").set_index("group")["coefficient"]
    for firm, rows in firms.groupby("firm"):
        assert slopes[firm] == pytest.approx(np.polyfit(rows["value"], rows["invest"], 1)[0])
