"""The summary's tables, and its view in a notebook."""

import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

import tables
from rpdg import _plot, _summary
from rpdg.ml import FitSummary, RpdgLogisticRegression
from tables import NAMES


@pytest.fixture(scope="module")
def summary(data):
    return FitSummary.of(RpdgLogisticRegression(regParam=0.05, tol=1e-12).fit(data))


def test_coefficients_have_the_assemblers_names(summary):
    assert list(summary.coefficients["feature"]) == [*NAMES, "(intercept)"]
    assert list(summary.coefficients["coefficient"]) == approx(tables.logistic(0.05)[0], abs=1e-5)


def test_the_trace_ends_at_the_result(summary):
    last = summary.trace.iloc[-1]

    assert summary.trace["passes"].is_monotonic_increasing
    assert (last.passes, last.objective, last.gap) == (
        summary.passes,
        summary.objective,
        summary.gap,
    )


def test_the_view_has_a_plot_and_keeps_names_as_text(summary):
    view = summary._repr_html_()

    assert "&lt;b&gt;$x$" in view
    assert "<b>" not in view
    svg = ElementTree.fromstring(base64.b64decode(re.search('base64,([^"]+)', view)[1]))
    assert "proven gap" in svg.itertext()


@pytest.mark.parametrize("strength", [0.001, 0.15], ids=["dense", "sparse"])
def test_a_multinomial_table_has_each_class(data, strength):
    model = RpdgLogisticRegression(labelCol="kind", regParam=strength, elasticNetParam=1).fit(data)

    table = FitSummary.of(model).coefficients

    wide = table.pivot(index="class", columns="feature", values="coefficient")
    assert np.array_equal(wide[NAMES], model.coefficientMatrix.toArray())
    assert np.array_equal(wide["(intercept)"], model.interceptVector.toArray())


def test_a_fit_without_a_proof_has_no_gap(data):
    model = RpdgLogisticRegression(regParam=0.1).fit(data)
    # A problem without a proof is too wide for a quick test. This is how the JVM reports one.
    fit = FitSummary.of(model)._fit
    trace = [{**stage, "gap": "NaN"} for stage in fit["trace"]]
    _summary.remember(model, {**fit, "gap": "NaN", "trace": trace}, data)

    summary = FitSummary.of(model)

    assert summary.gap is None
    assert summary.trace["gap"].isna().all()
    assert "gap unknown" in repr(summary)
    assert "<img" in summary._repr_html_()


def test_an_exact_fit_has_nothing_to_plot():
    assert _plot.convergence([{"passes": 0, "objective": 0, "gap": 0}]) is None
