"""Bad input, fits that stop short, and interrupts."""

import io
import os
import signal
import sys
import threading
import time

import pytest
from pyspark.ml import Pipeline
from pyspark.sql import functions as F

import tables
from rpdg.ml import ConvergenceWarning, FitSummary, FitWarning, RpdgLogisticRegression


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"labelCol": "amount"}, r"^Row 1: the label is 0\.13"),
        ({"weightCol": "broken"}, "^Row 1: the weight is NaN"),
        ({"featuresCol": "missing"}, "missing"),
        ({"regParam": -1}, "regParam given invalid value -1"),
        ({"method": "newton"}, "method given invalid value newton"),
        ({"penaltyFactors": [1, 1]}, "penaltyFactors"),
    ],
)
def test_bad_input_is_a_plain_value_error(data, params, message):
    broken = data.withColumn("broken", F.lit(float("nan")))

    with pytest.raises(ValueError, match=message) as caught:
        RpdgLogisticRegression(**params).fit(broken)

    assert type(caught.value) is ValueError
    assert "\n" not in str(caught.value)
    assert "Exception" not in str(caught.value)


def test_wrong_types_and_names(spark):
    with pytest.raises(TypeError, match=r"has no Param regparam\. Did you mean regParam\?"):
        RpdgLogisticRegression(regparam=1)
    with pytest.raises(TypeError, match="regParam"):
        RpdgLogisticRegression(regParam="much")
    with pytest.raises(TypeError, match=r"takes a Spark DataFrame, not a pandas\."):
        RpdgLogisticRegression().fit(tables.ROWS)


def test_a_fit_that_stops_short_warns_at_the_callers_line(data):
    pipeline = Pipeline(stages=[RpdgLogisticRegression(regParam=1e-3, maxIter=2, tol=1e-14)])

    with pytest.warns(ConvergenceWarning, match="did not converge.*maxIter") as caught:
        summary = FitSummary.of(pipeline.fit(data))

    ours = [each for each in caught if issubclass(each.category, FitWarning)]
    assert (summary.converged, summary.stopReason) == (False, "max-passes")
    assert [(str(each.message), each.filename) for each in ours] == [(*summary.warnings, __file__)]


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.fitting = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "passes" in text:
            self.fitting.set()
        return super().write(text)


def test_a_long_fit_shows_progress_until_an_interrupt_frees_its_cache(
    data, cached_rdds, monkeypatch
):
    endless = RpdgLogisticRegression(schedule="paper", tol=0, maxIter=10**9, timeBudget=120)
    terminal, counts = Terminal(), [cached_rdds()]
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "60")

    def interrupt():
        if terminal.fitting.wait(60):
            counts.append(cached_rdds())
            os.kill(os.getpid(), signal.SIGINT)

    # As in a notebook. PySpark's handler would cancel the jobs for us.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            endless.fitPath(data, [1e-12, 1e-13])
    finally:
        signal.signal(signal.SIGINT, previous)

    before, during = counts
    assert during > before
    # A server's status pages follow its events.
    deadline = time.monotonic() + 10
    while cached_rdds() != before and time.monotonic() < deadline:
        time.sleep(0.05)
    assert cached_rdds() == before
    *_, shown, erased, _ = terminal.getvalue().split("\r")
    assert shown.startswith("rpdg: Fitting penalty 1 of 2: passes ")
    assert len(shown) == 59
    assert erased == " " * len(shown)
    assert FitSummary.of(RpdgLogisticRegression(regParam=0.1).fit(data)).converged
