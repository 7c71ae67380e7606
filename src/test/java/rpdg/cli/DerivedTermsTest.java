package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each label is an exact function of the terms, so the expected values are that function's. */
class DerivedTermsTest extends ScoredFit {
  private static final String EXACT = "--loss squared --tol 1e-12 ";

  static String table(String header, int rows, IntFunction<String> row) {
    return IntStream.range(0, rows)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @Test
  void eachWordCountsOnceWhateverItsCase() throws IOException {
    String rows =
        "note,label\nGood,3\ncafé,6\nGOOD; good café!,8\n,1\n好吃,2\nอาหารอร่อย,5\nอาหาร,1\n";
    train(rows, EXACT + "--text note").succeeded();
    assertThat(Cli.coefficients(fit()))
        .containsOnlyKeys(
            "note~good", "note~café", "note~好吃", "note~อาหาร", "note~อร่อย", "(intercept)");
    assertThat(predictions("note,x\nunseen good,0\nCAFE\u0301-很好吃,0\nอร่อยมาก,0\nNA,0\n"))
        .containsExactly(new double[] {3, 7, 5, 1}, within(1e-4));
  }

  @Test
  void aCalendarFindsMonthWeekdayAndHourInAnySpelling() throws IOException {
    Random random = new Random(1);
    String rows =
        table(
            "at,label",
            300,
            i -> {
              LocalDateTime at =
                  LocalDateTime.of(1968, 1, 1, 0, 0).plusHours(random.nextInt(40_000));
              int label =
                  (at.getHour() == 17 ? 1 : 0)
                      + (at.getDayOfWeek().getValue() == 6 ? 2 : 0)
                      + (at.getMonthValue() == 12 ? 4 : 0);
              // A spreadsheet counts 24,838 days up to 1968.
              double serial =
                  24_838
                      + Duration.between(LocalDateTime.of(1968, 1, 1, 0, 0), at).toHours() / 24.0;
              return String.format(Locale.ROOT, "%.6f,%d", serial, label);
            });
    assertThat(train(rows.replace("at,", "sold_at,"), "--loss squared").succeeded().err())
        .contains("'sold_at'", "spreadsheet's dates", "--calendar");
    train(rows, EXACT + "--calendar at").succeeded();
    assertThat(Cli.coefficients(fit()))
        .hasSize(1 + 12 + 7 + 24 + 1)
        .containsKeys("at", "at.hour=17", "at.weekday=Sat", "at.month=12");
    // 1969-12-06 was a Saturday, and 25,543 is its number.
    assertThat(
            predictions("at,x\n1969-12-06 17:00:00,0\n25543.708333,0\n1971-03-01 16:59:59,0\n,0\n"))
        .startsWith(new double[] {7, 7, 0}, within(1e-3));
  }

  @Test
  void aDateHasNoHourAndATimeNothingElse() throws IOException {
    String rows =
        "day,clock,unix,label\n2024-01-06,17:00,1700000000,1\n2024-02-05,9:30,1700003600,2\n2024-02-07,23:59,1710000000,4\n";
    train(rows, "--loss squared --reg-param 1 --calendar day,clock,unix").succeeded();
    Map<String, Double> found = Cli.coefficients(fit());
    assertThat(found).doesNotContainKeys("day.hour=0", "clock.month=1");
    // 1,700,000,000 seconds end at 22:13 on a Tuesday.
    assertThat(List.of("clock.hour=17", "unix.hour=22", "unix.weekday=Tue"))
        .allMatch(name -> found.get(name) < 0);
    assertThat(predictions(rows)).isSorted();
  }

  @Test
  void aSplineHoldsEveryCubicAndIsFlatBeyondTheData() throws IOException {
    train(
            table("x,label", 41, i -> (i - 20) + "," + (Math.pow(i - 20, 3) - 50 * i)),
            EXACT + "--spline x")
        .succeeded();
    assertThat(Cli.coefficients(fit())).hasSize(9 + 1).containsKeys("x.spline1", "x.spline9");
    assertThat(predictions("x,z\n0.5,0\n-19.5,0\n20,0\n99,0\n-99,0\n,0\n"))
        .containsExactly(
            new double[] {-1024.875, -7439.875, 6000, 6000, -8000, -1000}, within(0.1));
  }

  @Test
  void interactionsMultiplyLevelsNumbersAndSplines() throws IOException {
    String rows =
        table(
            "a:1,x,z,label",
            60,
            i -> {
              int x = i / 2 % 10;
              int z = i % 7;
              return "ab".charAt(i % 2) + "," + x + "," + z + "," + (i % 2 * x * x + z * z);
            });
    train(rows, EXACT + "--spline x --knots 1 --interaction a:1:x --interaction z:z").succeeded();
    assertThat(Cli.coefficients(fit())).containsKeys("a:1=b:x.spline5", "z:z");
    assertThat(predictions("a:1,x,z\nb,2.5,10\na,2.5,-1\nc,1,1\n"))
        .startsWith(new double[] {106.25, 1}, within(1e-2));
  }

  @Test
  void rareAndUnseenLevelsShareAPool() throws IOException {
    String rows = "c,d,label\na,u,1\na,u,1\nb,u,2\nb,u,2\nx,u,5\ny,u,7\n";
    train(rows, EXACT + "--min-count 2").succeeded();
    assertThat(Cli.coefficients(fit()))
        .containsOnlyKeys("c=a", "c=b", "c=(other)", "d=u", "(intercept)");
    assertThat(predictions("c,d\nb,u\nx,u\nnew,u\n,u\n"))
        .containsExactly(new double[] {2, 6, 6, 6}, within(1e-4));
  }

  @Test
  void unscaledLevelsArePenalisedAsWithoutStandardization() throws IOException {
    String rows =
        table(
            "c,w,label",
            40,
            i -> "aaaaabbc".charAt(i % 8) + "," + (1 + i % 3) + "," + (i % 8 > i % 7 ? 1 : 0));
    for (String share : new String[] {"0", "1"}) {
      String options = "--weight w --tol 1e-12 --reg-param 0.02 --elastic-net-param " + share;
      train(rows, options + " --no-standardization").succeeded();
      double objective = Cli.summary(fit()).get("objective").doubleValue();
      train(rows, options + " --unscaled-levels").succeeded();
      assertThat(Cli.summary(fit()).get("objective").doubleValue())
          .isCloseTo(objective, within(1e-10));
    }
  }

  @Test
  void oneRunListsAllWrongColumns() throws IOException {
    String rows = "a,b,c,label\n1,x,1,1\n2,y,2,2\n3,z,4,4\n";
    assertThat(train(rows, EXACT + "--ignore p,q --text r --interaction a:s --weight t").refusal())
        .contains("5 columns", "'p'", "'q'", "'r'", "'s'", "'t'")
        .containsOnlyOnce("Its columns are");
    assertThat(train(rows, EXACT + "--calendar a --spline b").refusal())
        .contains("2 columns", "--calendar needs dates", "--spline needs numbers");
    assertThat(train(rows, EXACT + "--text a --spline a,label").refusal())
        .contains("only one way", "not among the features");
    assertThat(train(rows, EXACT + "--interaction b:b --max-term-features 2").refusal())
        .contains("'b:b' makes more than 2 features");
    assertThat(train(rows, EXACT + "--text b --max-term-features 2").refusal())
        .contains("more than 2 different words");
    train(rows, EXACT + "--reg-param 1").succeeded();
    assertThat(predict("b,z\nx,1\n").refusal()).contains("2 columns", "'a'", "'c'");
  }
}
