package rpdg.linear.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.SolverOptions.Method;
import rpdg.spark.ReadOptions;
import rpdg.spark.TrainingSet;
import rpdg.testing.LocalSpark;
import rpdg.testing.Specs;

class PaperOnSparkTest {
  /** After so few steps any other draw or step would move the model in its first digits. */
  @Test
  void aLinearModelTakesTheSameStepsOnSparkAsInMemory() {
    UnevenRows rows = UnevenRows.of(120, 4, 1, Labels.BINARY);
    SparkSession spark = LocalSpark.session();
    List<Row> list =
        IntStream.range(0, 120)
            .mapToObj(
                r -> RowFactory.create(rows.features()[r], rows.labels()[r], rows.weights()[r]))
            .toList();
    PenaltySpec ridge = PenaltySpec.elasticNet(0.01, 0, PenaltySpec.Scaling.SAMPLE);
    ModelSpec model = new ModelSpec(Family.of(new Logistic()), false, ridge, Bounds.NONE, null);
    try (TrainingSet set =
        TrainingSet.read(
            spark.createDataFrame(
                JavaSparkContext.fromSparkContext(spark.sparkContext())
                    .parallelize(list, UnevenRows.PARTITIONS),
                StructType.fromDDL("x array<double>, y double, w double")),
            new ReadOptions(
                "x",
                "y",
                "w",
                null,
                Labels.BINARY,
                false,
                UnevenRows.PARTITIONS,
                SolverOptions.ScheduleKind.PAPER))) {
      Options draws =
          Options.NONE.with(SolverEntries.SAMPLING, "lipschitz").with(SolverEntries.SEED, 3L);
      for (Method method : Method.values()) {
        SolverOptions options = Specs.printed(method, 1e-6, 12, draws);
        LinearFit onSpark = set.fit(model, options, Monitor.NONE);
        LinearFit inMemory = rows.data().trainer().fit(model, options, Monitor.NONE);
        assertThat(onSpark.outcome().last().jobs()).isEqualTo(inMemory.outcome().last().jobs());
        assertThat(onSpark.coefficients().values()[0])
            .doesNotContain(0)
            .containsExactly(inMemory.coefficients().values()[0], within(1e-13));
      }
    }
  }
}
