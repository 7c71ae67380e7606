"""The Python classes have what the Java classes have."""

import importlib
import inspect
import re
import typing
import zipfile

import pytest

import rpdg
import rpdg.ml
import tables
from rpdg.ml import FitSummary, RpdgLogisticRegression

pytestmark = [pytest.mark.classic, pytest.mark.usefixtures("spark")]

with zipfile.ZipFile(rpdg.jar_path()) as jar:
    ESTIMATORS = sorted(re.findall(r"(?m)^rpdg/ml/(Rpdg\w+)\.class$", "\n".join(jar.namelist())))
    ESTIMATORS = [name for name in ESTIMATORS if not re.search("Estimator|Formula.", name)]
    SERVICES = jar.read("META-INF/services/org.apache.spark.ml.Estimator").decode().split()


@pytest.mark.parametrize("name", ESTIMATORS)
def test_each_param_has_a_twin_with_its_default(name):
    estimator = getattr(rpdg.ml, name)()
    java = estimator._to_java()

    assert {p.name for p in estimator.params} == {p.name() for p in java.params()}
    for param in java.params():
        assert estimator.hasDefault(param.name()) == java.hasDefault(param), param.name()
        if java.hasDefault(param):
            default = java.getOrDefault(param)
            default = list(default) if type(default).__name__ == "JavaArray" else default
            assert estimator.getOrDefault(param.name()) == default, param.name()


@pytest.mark.parametrize("name", ESTIMATORS)
def test_each_param_has_a_typed_keyword_and_accessors(name):
    kind = getattr(rpdg.ml, name)
    names = {param.name for param in kind().params}

    typed = re.search(r"(_\w+)\.(\w+)", kind.__init__.__annotations__["params"])
    module = importlib.import_module(f"rpdg.{typed[1]}")
    assert set(typing.get_type_hints(getattr(module, typed[2]))) == names
    assert set(inspect.signature(kind).parameters) == names
    for each in names:
        assert callable(getattr(kind, f"get{each[0].upper()}{each[1:]}"))
        assert callable(getattr(kind, f"set{each[0].upper()}{each[1:]}"))


def test_a_connect_server_finds_each_estimator():
    assert len(ESTIMATORS) >= 5
    assert {f"rpdg.ml.{name}" for name in ESTIMATORS} <= set(SERVICES)


def test_the_summary_has_javas_methods(spark, data):
    model = RpdgLogisticRegression(regParam=0.1).fit(data)
    summary, java = FitSummary.of(model), spark._jvm.rpdg.ml.FitSummary.of(model._java_obj)

    def public(instance):
        methods = instance.getClass().getDeclaredMethods()
        names = {method.getName() for method in methods if method.getModifiers() & 1}
        return names - {"equals", "hashCode", "toString"}

    assert public(java) <= set(dir(summary))
    assert public(java.trace()[0]) == set(summary.trace.columns)
    assert (summary.objective, summary.gap) == (java.objective(), java.gap().getAsDouble())


def test_mllibs_defaults_do_not_replace_ours(data):
    estimator = RpdgLogisticRegression(regParam=0.1).copy()

    model = estimator.fit(data)

    assert (estimator.getMaxIter(), estimator.getTol()) == (5000, 1e-6)
    assert model._java_obj.parent().getMaxIter() == model.getMaxIter() == 5000


def test_the_default_tolerance_follows_the_loss():
    hinge = rpdg.ml.RpdgLinearSVC()

    assert (hinge.getTol(), hinge.copy({hinge.loss: "squared-hinge"}).getTol()) == (1e-4, 1e-6)


def test_the_version_is_the_poms(spark):
    pom = (tables.ROOT / "pom.xml").read_text()
    RpdgLogisticRegression()

    assert rpdg.__version__ == re.search("<version>(.+)</version>", pom)[1]
    assert rpdg.__version__ == spark._jvm.rpdg.bridge.FitRun.version()
