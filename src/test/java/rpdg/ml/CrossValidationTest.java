package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import rpdg.ml.FitSummary.TriedPenalty;
import rpdg.problem.BadInputException;
import rpdg.testing.LocalSpark;

class CrossValidationTest {
  private static final AtomicLong ROWS_READ = new AtomicLong();
  private static final double[] PENALTIES = {0.3, 0.1, 0.03, 0.01, 0.003};

  private final Dataset<Row> binary = Sample.forLoss("logistic").frame();
  private final JavaSparkContext spark =
      JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());

  private static List<TriedPenalty> candidates(Model<?> model) {
    return FitSummary.of(model).candidates();
  }

  @Test
  void theModelIsTheFitOfAllRowsAtThePenaltyThatTheRuleChooses() {
    RpdgLogisticRegression estimator = new RpdgLogisticRegression().setNumFolds(4).setTol(1e-12);
    LogisticRegressionModel best = estimator.fit(binary);
    List<TriedPenalty> tried = candidates(best);
    TriedPenalty least =
        tried.stream().min(Comparator.comparingDouble(TriedPenalty::error)).orElseThrow();

    assertThat(tried).filteredOn(TriedPenalty::chosen).containsExactly(least);
    assertThat(tried.size() - tried.indexOf(least)).as("the path ends soon after").isBetween(2, 7);
    assertThat(best.getRegParam()).isEqualTo(least.regParam());
    LogisticRegressionModel alone =
        new RpdgLogisticRegression().setRegParam(least.regParam()).setTol(1e-12).fit(binary);
    assertThat(Fits.slopes(best)).containsExactly(Fits.slopes(alone), within(1e-5));
    assertThat(candidates(alone)).isEmpty();

    TriedPenalty simplest =
        tried.stream()
            .filter(at -> at.error() <= least.error() + least.stdError())
            .findFirst()
            .orElseThrow();
    assertThat(estimator.setSelect("one-se").fit(binary).getRegParam())
        .isEqualTo(simplest.regParam())
        .isGreaterThan(least.regParam());
  }

  @Test
  void aPathComesInTheOrderGivenAndWarnsIfItEndsTooSoon() {
    List<LogisticRegressionModel> path =
        new RpdgLogisticRegression().setNumFolds(3).fitPath(binary, new double[] {1, 100, 10});

    assertThat(path)
        .extracting(LogisticRegressionModel::getRegParam)
        .containsExactly(1.0, 100.0, 10.0);
    assertThat(candidates(path.get(1)))
        .extracting(TriedPenalty::regParam)
        .containsExactly(100.0, 10.0, 1.0);
    assertThat(FitSummary.of(path.get(0)).warnings())
        .singleElement()
        .asString()
        .contains("still falling");
  }

  @Test
  void theSourceIsReadOnceAndTheFoldsShareTheirJobs() {
    int cached = spark.getPersistentRDDs().size();
    Dataset<Row> counted =
        LocalSpark.session()
            .createDataFrame(
                Sample.parallelize(Sample.forLoss("logistic").rows(true), 2)
                    .filter(row -> ROWS_READ.incrementAndGet() > 0),
                Sample.SCHEMA);
    int alone = jobs(() -> new RpdgLogisticRegression().fitPath(counted, PENALTIES));
    ROWS_READ.set(0);

    int together =
        jobs(() -> new RpdgLogisticRegression().setNumFolds(8).fitPath(counted, PENALTIES));

    assertThat(ROWS_READ).hasValue(Sample.ROWS);
    assertThat(together).as("the jobs of nine paths").isLessThan(2 * alone);
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }

  private int jobs(Runnable work) {
    int before = spark.sc().dagScheduler().numTotalJobs();
    work.run();
    return spark.sc().dagScheduler().numTotalJobs() - before;
  }

  @Test
  void aFailureInOneFitEndsAllAndReleasesTheCache() {
    int cached = spark.getPersistentRDDs().size();
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression()
            .setNumFolds(3)
            .setListener(
                (regParam, stage) -> {
                  throw new IllegalStateException("enough");
                });

    assertThatThrownBy(() -> estimator.fit(binary)).hasMessage("enough");
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void aClassThatOneFoldHoldsIsLeftOutOfTheErrorWithAWarning() {
    Sample sample = Sample.forLoss("multinomial");
    sample.label()[0] = 3;
    FitSummary summary =
        FitSummary.of(
            new RpdgLogisticRegression().setNumFolds(3).setRegParam(0.1).fit(sample.frame()));

    assertThat(summary.candidates().get(0).error()).isLessThan(Math.log(3));
    assertThat(summary.warnings()).anyMatch(text -> text.contains("all its rows in one fold"));
  }

  @Test
  void paramsAndColumnsThatCannotServeAreRefused() {
    assertThatThrownBy(() -> new RpdgLogisticRegression().setNumFolds(1).fit(binary))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("from 2 to 100");
    assertThatThrownBy(() -> new RpdgLogisticRegression().setRegParams(PENALTIES).fit(binary))
        .hasMessageContaining("regParams needs numFolds or foldCol");
    RpdgLogisticRegression bySite = new RpdgLogisticRegression().setFoldCol("site");
    assertThatThrownBy(() -> bySite.fit(binary))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("`site` cannot be resolved");
    assertThatThrownBy(() -> bySite.fit(binary.selectExpr("*", "weight site")))
        .hasMessageContaining("too many values");
    assertThatThrownBy(() -> bySite.fit(binary.selectExpr("*", "if(weight > 1, 'a', null) site")))
        .hasMessageContaining("is missing");
  }
}
