package rpdg.job.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.job.auto.SearchRows.Kinship;
import rpdg.problem.loss.LossChoice;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.NumberTerm;
import rpdg.terms.Quantity;
import rpdg.terms.Term;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

/** Each table is generated, so the terms that it needs are known. */
class ModelSearchTest {
  private static final LossChoice TWEEDIE = new LossChoice("tweedie", 1.5, null);

  private Random random = new Random(1);

  /** Rows of columns x0, x1 and so on. */
  private SearchRows rows(int count, Supplier<double[]> cells, ToDoubleFunction<double[]> label) {
    List<Observation> rows =
        Stream.generate(cells)
            .limit(count)
            .map(x -> new Observation(Vectors.dense(x), label.applyAsDouble(x), 1, 0))
            .toList();
    return SearchRows.of(rows, Kinship.NONE, 1, 1);
  }

  private Supplier<double[]> uniform(int columns) {
    return () -> random.doubles(columns, -1, 1).toArray();
  }

  private static Design design(SearchRows rows) {
    return new Design(
        IntStream.range(0, rows.features()[0].size())
            .mapToObj(j -> new Variable("x" + j, Content.NUMBERS, Spelling.PLAIN))
            .<Term>map(column -> new NumberTerm(column.column(), Quantity.of(column), 0))
            .toList());
  }

  private static SearchLoss loss(String name, int classes) {
    return SearchLoss.of(new LossChoice(name, 0, null), classes).orElseThrow();
  }

  private static Discovery search(SearchRows rows, SearchLoss loss, BooleanSupplier late) {
    OpenColumns columns = new OpenColumns(design(rows), Set.of(), "");
    return ModelSearch.run(rows, columns, loss, loss.rooted() ? TWEEDIE : null, late);
  }

  private static List<String> choices(SearchRows rows, SearchLoss loss) {
    return chosen(search(rows, loss, () -> false));
  }

  /** The loss and the terms. */
  private static List<String> chosen(Discovery found) {
    return found.choices().stream()
        .filter(choice -> !choice.option().equals("reg-param"))
        .map(Decision::value)
        .toList();
  }

  /** Normal, skewed, counted and ticked columns, in turn. */
  private double mixed(int column) {
    return switch (column % 4) {
      case 0 -> random.nextGaussian();
      case 1 -> Math.exp(1.5 * random.nextGaussian());
      case 2 -> random.nextInt(12);
      default -> random.nextInt(2);
    };
  }

  @Test
  void pureNoiseGetsNoTermInNineteenOfTwentyTables() {
    int tables = Integer.getInteger("rpdg.cases", 20);
    List<List<String>> found = new ArrayList<>();
    for (int seed = 0; seed < tables; seed++) {
      random = new Random(seed);
      int columns = 4 + 4 * (seed % 3);
      int kind = seed % 4;
      SearchRows rows =
          rows(
              100 << (seed % 5),
              () -> IntStream.range(0, columns).mapToDouble(this::mixed).toArray(),
              x ->
                  switch (kind) {
                    case 0 -> random.nextGaussian();
                    case 1 -> Math.exp(random.nextGaussian());
                    case 2 -> random.nextInt(5) == 4 ? 1 : 0;
                    default -> (int) random.nextExponential();
                  });
      found.add(
          choices(rows, loss(List.of("squared", "squared", "logistic", "poisson").get(kind), 0)));
    }
    assertThat(found).filteredOn(terms -> !terms.isEmpty()).hasSizeLessThanOrEqualTo(tables / 20);
  }

  @Test
  void slopesOfCorrelatedColumnsNeedNoCurves() {
    Supplier<double[]> alike =
        () -> {
          double shared = random.nextGaussian();
          return DoubleStream.generate(() -> shared + 0.1 * random.nextGaussian())
              .limit(6)
              .toArray();
        };
    SearchRows rows =
        rows(3000, alike, x -> 50 + 9 * x[0] - 8 * x[1] + 0.1 * random.nextGaussian());

    assertThat(choices(rows, loss("squared", 0))).isEmpty();
  }

  @Test
  void itFindsACurveAndASurfaceWhoseSidesSayNothingAlone() {
    SearchRows rows =
        rows(
            2000,
            uniform(8),
            x -> Math.sin(4 * x[1]) + 2 * x[3] * x[6] + x[7] + 0.3 * random.nextGaussian());

    assertThat(choices(rows, loss("squared", 0)))
        .containsExactly("s(x1)", "s(x3, x6)", "s(x3)", "s(x6)");
  }

  /** Once there is a term, a fifth of the others may be false. */
  @Test
  void aStepThatACurveHidesSeldomBecomesAPair() {
    int pairs = 0;
    for (int seed = 0; seed < 40; seed++) {
      random = new Random(seed);
      SearchRows rows =
          rows(
              200,
              () -> new double[] {random.nextDouble(), random.nextInt(2)},
              x -> Math.cos(4 * Math.PI * x[0]) + 0.15 * x[1] + 0.1 * random.nextGaussian());
      pairs += choices(rows, loss("squared", 0)).equals(List.of("s(x0)")) ? 0 : 1;
    }
    assertThat(pairs).isLessThanOrEqualTo(40 / 5);
  }

  @Test
  void columnsThatNearlyAgreeGetNoSurface() {
    Supplier<double[]> alike =
        () ->
            random
                .doubles(1)
                .flatMap(x -> DoubleStream.of(x, x + 0.03 * random.nextGaussian()))
                .toArray();
    SearchRows rows =
        rows(2000, alike, x -> 30 * (x[0] - x[1]) * (x[0] - 0.5) + 0.1 * random.nextGaussian());

    assertThat(choices(rows, loss("squared", 0))).doesNotContain("s(x0, x1)");
  }

  @Test
  void aClassInTheMiddleOfAColumnGetsACurve() {
    SearchRows rows =
        rows(
            1500,
            uniform(3),
            x -> Math.abs(x[0]) + 0.2 * random.nextGaussian() < 0.4 ? 2 : random.nextInt(2));

    assertThat(choices(rows, loss("logistic", 3))).containsExactly("s(x0)");
  }

  @Test
  void effectsThatMultiplyGetALogLinkAndThoseThatAddDoNot() {
    SearchRows products =
        rows(1000, uniform(3), x -> Math.exp(x[0] + x[1] - x[2] + 0.2 * random.nextGaussian()));
    SearchRows sums =
        rows(1000, uniform(3), x -> 4 + x[0] + x[1] - x[2] + 0.2 * random.nextGaussian());

    assertThat(choices(products, loss("squared", 0))).containsExactly("tweedie");
    assertThat(choices(sums, loss("squared", 0))).isEmpty();
  }

  @Test
  void ofManyColumnsItTriesThoseThatSayMostAlone() {
    SearchRows rows =
        rows(600, uniform(500), x -> 4 * x[471] * x[471] + 0.3 * random.nextGaussian());

    assertThat(choices(rows, loss("squared", 0))).containsExactly("s(x471)");
  }

  /** Rows of one group share their cells and their error, which a curve could learn by heart. */
  @Test
  void rowsOfOneGroupAreHeldOutTogether() {
    List<Observation> rows = new ArrayList<>();
    for (int group = 0; group < 40; group++) {
      double[] x = uniform(3).get();
      double shared = random.nextGaussian();
      for (int i = 0; i < 20; i++) {
        rows.add(
            new Observation(Vectors.dense(x), shared + 0.3 * random.nextGaussian(), 1, 0)
                .withGroup(group));
      }
    }

    assertThat(choices(SearchRows.of(rows, Kinship.NONE, 1, 1), loss("squared", 0))).isNotEmpty();
    assertThat(choices(SearchRows.of(rows, Kinship.GROUP, 1, 1), loss("squared", 0))).isEmpty();
  }

  /** The surfaces of so few rows are chosen partly for the noise that they fit. */
  @Test
  void aSearchAmongManyWeakTermsFlattersItself() {
    ToDoubleFunction<double[]> label =
        x ->
            3 * x[0] * x[0]
                + IntStream.range(1, 9).mapToDouble(j -> 0.5 * x[j] * x[j + 1]).sum()
                + 0.4 * random.nextGaussian();
    DoubleStream allowances =
        DoubleStream.generate(
            () ->
                search(rows(400, uniform(12), label), loss("squared", 0), () -> false).allowance());

    assertThat(allowances.limit(3).average().orElseThrow()).isBetween(1.01, 1.5);
  }

  @Test
  void whenTimeRunsOutTheTermsSoFarStandButGetNoCredit() {
    SearchRows rows = rows(500, uniform(2), x -> Math.sin(4 * x[0]) + 0.1 * random.nextGaussian());
    AtomicInteger asked = new AtomicInteger();
    Discovery whole = search(rows, loss("squared", 0), () -> asked.incrementAndGet() < 0);
    int half = asked.getAndSet(0) / 2;
    Discovery cut = search(rows, loss("squared", 0), () -> asked.incrementAndGet() > half);

    assertThat(chosen(cut)).containsExactly("s(x0)");
    assertThat(whole.allowance()).isLessThan(1.1);
    // A line leaves nearly all of the sine's deviation of 0.67, against the noise's 0.1.
    assertThat(cut.allowance()).isBetween(5.0, 7.5);
    assertThat(search(rows, loss("squared", 0), () -> true).choices()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "hour, 0, 23, 24",
    "pickupHour, 0, 23.98, 24",
    "hr, 1, 24, 24",
    "month, 1, 12, 12",
    "day_of_week, 0, 6, 7",
    "hours_per_week, 1, 99, 0",
    "months_employed, 0, 71, 0",
    "hour, 9, 17, 0",
    "threshold, 0, 23, 0"
  })
  void aCycleNeedsItsNameAndOneWholeTurn(String name, double least, double greatest, int period) {
    assertThat(Cycles.period(name, least, greatest)).isEqualTo(period);
  }
}
