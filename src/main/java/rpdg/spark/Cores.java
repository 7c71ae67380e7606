package rpdg.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** The size of the cluster. */
final class Cores {
  private Cores() {}

  /**
   * How many tasks run at once. Settings come before the executors that happen to have registered,
   * because the layout, and with it the result's bits, follows from this number.
   */
  static int of(SparkContext spark) {
    SparkConf conf = spark.getConf();
    if (!spark.isLocal() && !conf.contains("spark.default.parallelism")) {
      int asked =
          conf.getInt(
              "spark.cores.max",
              conf.getInt("spark.executor.instances", 0) * conf.getInt("spark.executor.cores", 0));
      if (asked > 0) {
        return asked;
      }
    }
    return spark.defaultParallelism();
  }
}
