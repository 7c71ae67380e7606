"""Imports the package after separate executors have run a job. See ``test_launch.py``."""

import os

import pyspark
from pyspark.ml import Pipeline
from pyspark.sql import SparkSession

import tables

home = os.path.dirname(pyspark.__file__)
os.environ["SPARK_HOME"] = home
os.environ["SPARK_SCALA_VERSION"] = "2.12" if pyspark.__version__ < "4" else "2.13"
settings = {
    "spark.master": "local-cluster[1,2,1024]",
    "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    "spark.ui.enabled": "false",
}
spark = SparkSession.builder.config(map=settings).getOrCreate()
rows = spark.read.csv(os.path.abspath("rows.csv"), header=True, inferSchema=True)

from rpdg.ml import FitSummary, RpdgLogisticRegression  # noqa: E402

# A platform that embeds the driver may offer no class loader that takes a jar.
thread = spark._jvm.Thread.currentThread()
loader = thread.getContextClassLoader()
thread.setContextClassLoader(spark._jvm.ClassLoader.getSystemClassLoader())
try:
    RpdgLogisticRegression()
except RuntimeError as refusal:
    print(refusal)
thread.setContextClassLoader(loader)

# The JVM reads a saved Pipeline's stages before any estimator is made in Python.
Pipeline.load(str(tables.ROOT / "tests-data/format-1/release-1.0.0/estimators/pipeline"))
model = RpdgLogisticRegression(regParam=0.05).fit(tables.assembler().transform(rows))
print(FitSummary.of(model).objective)
spark.stop()
