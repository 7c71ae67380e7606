package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checkpoints, the time budget and the listener. An uninterrupted fit gives what is expected. */
class LongFitTest {
  private static final Sample BINARY = Sample.forLoss("logistic");

  @TempDir Path folder;

  private static RpdgLogisticRegression logistic() {
    return new RpdgLogisticRegression().setRegParam(0.01);
  }

  private static FitListener killingAfter(int stages) {
    AtomicInteger seen = new AtomicInteger();
    return (regParam, stage) -> {
      if (seen.incrementAndGet() > stages) {
        throw new CancellationException();
      }
    };
  }

  private static void assertSameBits(Model<?> found, Model<?> expected) {
    assertThat(Fits.slopes(found)).isEqualTo(Fits.slopes(expected));
    assertThat(Fits.intercepts(found)).isEqualTo(Fits.intercepts(expected));
    assertThat(FitSummary.of(found).passes()).isEqualTo(FitSummary.of(expected).passes());
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "hinge", "huber"})
  void aKilledFitResumesToTheSameBits(String loss) {
    Dataset<Row> data = Sample.forLoss(loss).frame();
    Model<?> whole = Fits.estimator(loss).setRegParam(0.01).fit(data);
    RpdgEstimator<?, ?> killed = Fits.estimator(loss).setRegParam(0.01);
    killed.setCheckpointDir(folder.toString()).setListener(killingAfter(2));
    assertThatThrownBy(() -> killed.fit(data)).isInstanceOf(CancellationException.class);

    Model<?> resumed =
        Fits.estimator(loss).setRegParam(0.01).setCheckpointDir(folder.toString()).fit(data);
    assertThat(FitSummary.of(whole).resumed()).isFalse();
    assertThat(FitSummary.of(resumed).resumed()).isTrue();
    assertSameBits(resumed, whole);
  }

  @Test
  void aPathEndsWhereTheTimeDoesAndRerunsFinishIt() {
    double[] regParams = {0.01, 0.1};
    RpdgLogisticRegression hurried =
        logistic().setCheckpointDir(folder.toString()).setTimeBudget(0);
    List<LogisticRegressionModel> path = hurried.fitPath(BINARY.frame(), regParams);
    assertThat(path).extracting(LogisticRegressionModel::getRegParam).containsExactly(0.1);
    FitSummary stopped = FitSummary.of(path.get(0));
    assertThat(stopped.stopReason()).isEqualTo("time-budget");
    assertThat(stopped.warnings()).singleElement().asString().contains("Raise timeBudget");

    for (int run = 0; path.size() < 2 || !FitSummary.of(path.get(0)).converged(); run++) {
      assertThat(run).isLessThan(30);
      path = hurried.fitPath(BINARY.frame(), regParams);
    }
    assertSameBits(path.get(0), logistic().fitPath(BINARY.frame(), regParams).get(0));
  }

  @Test
  void anotherStartOrBudgetOfPassesDoesNotResume() {
    RpdgLogisticRegression estimator = logistic().setCheckpointDir(folder.toString());
    LogisticRegressionModel first = estimator.fit(BINARY.frame());
    assertSameBits(
        estimator.copy(ParamMap.empty()).setMaxIter(3).fit(BINARY.frame()),
        logistic().setMaxIter(3).fit(BINARY.frame()));
    assertThat(FitSummary.of(estimator.setInitialModel(first).fit(BINARY.frame())).resumed())
        .isFalse();
  }

  @Test
  void theFitsOfACrossValidatorShareAFolderAndAListener() {
    Set<Double> heard = ConcurrentHashMap.newKeySet();
    RpdgLogisticRegression estimator =
        logistic().setListener((regParam, stage) -> heard.add(regParam));
    CrossValidator search =
        new CrossValidator()
            .setEstimator(new Pipeline().setStages(new PipelineStage[] {estimator}))
            .setEvaluator(new BinaryClassificationEvaluator())
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid(estimator.regParam(), new double[] {0.1, 0.01})
                    .addGrid(estimator.threshold(), new double[] {0.4, 0.6})
                    .build())
            .setNumFolds(2)
            .setParallelism(4);
    double[] expected = search.fit(BINARY.frame()).avgMetrics();
    assertThat(heard).containsExactlyInAnyOrder(0.1, 0.01);

    estimator.setCheckpointDir(folder.toString());
    assertThat(search.fit(BINARY.frame()).avgMetrics()).isEqualTo(expected);
    // Two folds at two penalties, and the last fit on all rows. The threshold changes no fit.
    assertThat(folder.toFile().list()).hasSize(5);
  }

  @Test
  void eachClassOfOneVsRestResumesItsOwnFit() {
    Dataset<Row> data = Sample.forLoss("multinomial").frame();
    OneVsRest each = new OneVsRest().setClassifier(logistic().setCheckpointDir(folder.toString()));
    Model<?>[] first = each.fit(data).models();
    Model<?>[] again = each.fit(data).models();
    assertThat(folder.toFile().list()).hasSize(3);
    for (int k = 0; k < 3; k++) {
      assertThat(FitSummary.of(again[k]).resumed()).isTrue();
      assertSameBits(again[k], first[k]);
    }
  }

  private static List<String> statuses(Consumer<RpdgLogisticRegression> fit) {
    List<String> heard = new ArrayList<>();
    fit.accept(
        new RpdgLogisticRegression()
            .setListener(
                new FitListener() {
                  @Override
                  public void onStage(double regParam, FitSummary.Stage stage) {}

                  @Override
                  public void onStatus(String text) {
                    heard.add(text);
                  }
                }));
    return heard;
  }

  @Test
  void theListenerHearsWhatIsBeingDone() {
    Dataset<Row> data = BINARY.frame();
    double[] two = {0.01, 0.1};

    assertThat(statuses(each -> each.setStandardErrors("model").fit(data)))
        .containsExactly("Reading the data", "Fitting", "Working out standard errors");
    assertThat(statuses(each -> each.fitPath(data, 2, 0.1)))
        .endsWith(
            "Finding the strongest penalty", "Fitting penalty 1 of 2", "Fitting penalty 2 of 2");
    assertThat(statuses(each -> each.setNumFolds(3).setRegParams(two).fit(data)))
        .endsWith("Fitting penalty 1 of 2 on 3 folds", "Fitting penalty 2 of 2 on 3 folds");
    assertThat(statuses(each -> each.setNumFolds(2).fit(data)))
        .contains("Fitting penalty 3 on 2 folds");
  }

  @Test
  void theListenerHearsTheTraceAndIsNeitherSavedNorSerialised() throws IOException {
    List<FitSummary.Stage> heard = new ArrayList<>();
    RpdgLogisticRegression estimator =
        logistic().setTimeBudget(3600).setListener((regParam, stage) -> heard.add(stage));
    Dataset<Row> data = BINARY.frame();
    estimator.save(folder.resolve("saved").toString());
    RpdgLogisticRegression loaded = RpdgLogisticRegression.load(folder.resolve("saved").toString());
    assertThat(loaded.getTimeBudget()).isEqualTo(3600);
    loaded.fit(data);
    SerializationUtils.clone(estimator).fit(data);
    assertThat(heard).isEmpty();

    List<FitSummary.Stage> trace = FitSummary.of(estimator.fit(data)).trace();
    assertThat(heard)
        .map(FitSummary.Stage::objective)
        .isEqualTo(trace.stream().map(FitSummary.Stage::objective).toList());
  }
}
