package rpdg.spark.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.api.Component;
import rpdg.solver.api.FiniteSum;
import rpdg.solver.api.Observer;
import rpdg.solver.api.Solver;
import rpdg.solver.api.WorstCase;
import rpdg.testing.LocalSpark;

class RddSumTest {
  private static final WorstCase PROBLEM = new WorstCase(5, 3, 100, 1);

  private final JavaSparkContext spark =
      JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());

  private static double[][] iterates(Solver solver, FiniteSum f) {
    List<double[]> points = new ArrayList<>();
    Observer observer =
        new Observer() {
          @Override
          public void iterated(long t, double[] last, double[] mean) {
            points.addAll(List.of(last, mean));
          }
        };
    int n = PROBLEM.dimension();
    solver
        .withMaxIterations(20)
        .withObserver(observer)
        .minimise(f, Geometry.space(n), PROBLEM.mu(), new double[n]);
    return points.toArray(double[][]::new);
  }

  @Test
  void theSparkRunEqualsTheRunInMemoryStepForStep() {
    for (Solver solver : List.of(Solver.pdg(), Solver.lipschitzRpdg())) {
      double[][] expected = iterates(solver, FiniteSum.of(PROBLEM.components()));
      assertThat(expected.length).isEqualTo(40);
      // Several components a partition, and partitions without any.
      for (int partitions : new int[] {2, 6}) {
        JavaRDD<Component> rdd = spark.parallelize(PROBLEM.components(), partitions);
        assertThat(iterates(solver, RddSum.of(rdd))).isEqualTo(expected);
      }
    }
  }

  @Test
  void theSourceIsComputedOnceAndLeftAsItWas() {
    LongAccumulator computed = spark.sc().longAccumulator();
    JavaRDD<Component> rdd =
        spark
            .parallelize(PROBLEM.components(), 2)
            .map(
                component -> {
                  computed.add(1);
                  return component;
                });
    iterates(Solver.rpdg(), RddSum.of(rdd));
    assertThat(computed.value()).isEqualTo(PROBLEM.count());
    assertThat(rdd.getStorageLevel()).isEqualTo(StorageLevel.NONE());

    iterates(Solver.rpdg(), RddSum.of(rdd.cache()));
    assertThat(rdd.getStorageLevel()).isEqualTo(StorageLevel.MEMORY_ONLY());
    rdd.unpersist();
  }

  @Test
  void anEmptyRddIsRefusedAndReleased() {
    JavaRDD<Component> none = spark.emptyRDD();
    assertThatThrownBy(() -> iterates(Solver.rpdg(), RddSum.of(none)))
        .hasMessageContaining("no components");
    assertThat(none.getStorageLevel()).isEqualTo(StorageLevel.NONE());
  }
}
