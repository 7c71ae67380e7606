package rpdg.job.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import rpdg.job.features.Notation;
import rpdg.job.features.Preparation;
import rpdg.job.features.Target;
import rpdg.job.store.ScoringFile;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.Losses;
import rpdg.spark.storage.Storage;
import rpdg.terms.Design;
import rpdg.terms.LevelTerm;
import rpdg.terms.NumberTerm;
import rpdg.terms.Quantity;
import rpdg.terms.Term;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

class WarmStartTest {
  private static final Notation NOTATION =
      ScoringFile.open(new Storage(new Configuration()), "tests-data/format-1/output")
          .preparation()
          .notation();
  private static final Term AGE =
      new NumberTerm("age", Quantity.of(new Variable("age", Content.NUMBERS, Spelling.PLAIN)), 0);

  private static Term city(String... levels) {
    return new LevelTerm(
        "city",
        new Variable("city", Content.LEVELS, Spelling.PLAIN),
        List.of(levels),
        false,
        List.of());
  }

  private static Term indexed(int first, int width) {
    return new VectorTerm(new Variable("features", Content.PAIRS, Spelling.PLAIN), width, first);
  }

  private static Preparation data(String classes, Term... terms) {
    List<String> names = classes.isEmpty() ? List.of() : List.of(classes.split(" "));
    Target label = Target.of("y", Labels.CLASSES, names, false);
    return new Preparation(
        List.of(),
        "",
        new Design(List.of(terms)),
        List.of(),
        label,
        null,
        null,
        false,
        0,
        List.of(),
        NOTATION,
        false);
  }

  private static LossChoice loss(String name) {
    return Losses.named(name).with(LossParameter::byDefault);
  }

  /** Each row is an intercept and then the first coefficients. */
  private static TrainedModel model(Preparation data, double[]... rows) {
    int[] columns = IntStream.range(0, rows[0].length - 1).toArray();
    double[][] values = new double[rows.length][];
    double[] intercepts = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      intercepts[k] = rows[k][0];
      values[k] = Arrays.copyOfRange(rows[k], 1, rows[k].length);
    }
    Coefficients coefficients =
        new Coefficients(data.design().width(), columns, values, intercepts, 1);
    String name = data.label().classes().isEmpty() ? "squared" : "logistic";
    return new TrainedModel(loss(name), 0, data, coefficients);
  }

  private static double[] row(double... values) {
    return values;
  }

  private static double[][] rows(TrainedModel earlier, Preparation now) {
    Coefficients start = new WarmStart(earlier, now).coefficients();
    return IntStream.range(0, start.outputs())
        .mapToObj(
            k ->
                IntStream.range(-1, start.width())
                    .mapToDouble(j -> j < 0 ? start.intercepts()[k] : start.get(k, j))
                    .toArray())
        .toArray(double[][]::new);
  }

  @Test
  void featuresAndLevelsAreMatchedByNameAndTheRestIsReported() {
    TrainedModel earlier = model(data("", AGE, city("Graz", "Lyon")), row(9, 1, 2, 3));
    Preparation now = data("", city("Bern", "Lyon"), AGE);
    assertThat(rows(earlier, now)).isDeepEqualTo(new double[][] {{9, 0, 3, 1}});
    assertThat(new WarmStart(earlier, now).differences())
        .containsExactly(
            "The warm start lacks 1 feature of the data (1 of 'city'), which the fit learns afresh.",
            "The data lacks 1 feature of the warm start (1 of 'city'), which the fit leaves out.");
    assertThat(new WarmStart(earlier, earlier.preparation()).differences()).isEmpty();
  }

  @Test
  void libsvmIndicesAreMatchedAsWrittenAtAnyWidth() {
    TrainedModel earlier = model(data("", indexed(1, 20_000_000)), row(9, 1, 2));
    WarmStart warm = new WarmStart(earlier, data("", indexed(0, 20_000_003)));
    assertThat(warm.coefficients().columns()).containsExactly(1, 2);
    assertThat(warm.differences())
        .singleElement()
        .asString()
        .contains("3 features of the data (3 of 'features')");
  }

  @Test
  void theLogOddsBetweenClassesThatRemainAreKept() {
    TrainedModel two = model(data("a b", AGE), row(2, 6));
    assertThat(rows(two, data("b a", AGE))).isDeepEqualTo(new double[][] {{-2, -6}});
    assertThat(rows(two, data("a c", AGE))).isDeepEqualTo(new double[][] {{2, 6}});
    assertThat(rows(two, data("a new b", AGE)))
        .isDeepEqualTo(new double[][] {{-1, -3}, {-1, 0}, {1, 3}});

    TrainedModel three = model(data("1 2 3", AGE), row(1, 10), row(2, 20), row(-3, -30));
    assertThat(rows(three, data("1.0 3.0", AGE))).isDeepEqualTo(new double[][] {{-4, -40}});
    assertThat(rows(three, data("2 3 4", AGE)))
        .isDeepEqualTo(new double[][] {{2, 20}, {-3, -30}, {-3, 0}});
    assertThat(new WarmStart(three, data("2 3 4", AGE)).differences())
        .satisfiesExactly(
            added -> assertThat(added).contains("1 class of the data ('4')"),
            gone -> assertThat(gone).contains("1 class of the warm start ('1')"));
  }

  @Test
  void aModelOnAnotherScaleOrOfOtherClassesIsNoStart() {
    TrainedModel amounts = model(data("", AGE), row(1, 2));
    TrainedModel classes = model(data("a b", AGE), row(1, 2));
    assertThat(new WarmStart(amounts, data("", AGE)).obstacle(loss("huber"))).isEmpty();
    assertThat(new WarmStart(classes, data("a b", AGE)).obstacle(loss("hinge"))).isEmpty();
    assertThat(new WarmStart(amounts, data("", AGE)).obstacle(loss("poisson"))).isPresent();
    assertThat(new WarmStart(amounts, data("a b", AGE)).obstacle(loss("logistic"))).isPresent();
    assertThat(new WarmStart(classes, data("x y", AGE)).obstacle(loss("logistic")))
        .hasValue("its classes are 'a', 'b', and the data's are 'x', 'y'");
  }
}
