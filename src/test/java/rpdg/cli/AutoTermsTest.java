package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.cli.DerivedTermsTest.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The tables are generated, so the terms that they need and the least possible error are known. */
class AutoTermsTest extends ScoredFit {
  private final Random random = new Random(5);

  /** Two sharp peaks on working days, and one broad one on the others. */
  private static double rentals(int hour, double warmth, boolean working) {
    double daily = working ? (hour == 8 || hour == 17 ? 1.5 : 0) : Math.sin(Math.PI * hour / 24);
    return Math.exp(3 + daily - Math.pow((warmth - 20) / 15, 2));
  }

  private String rentals(int count) {
    return table(
        "hour,mean temp,day,wind,label",
        count,
        i -> {
          int hour = random.nextInt(24);
          double warmth = random.nextInt(350) / 10.0;
          boolean working = random.nextBoolean();
          double rentals = rentals(hour, warmth, working) * (1 + 0.1 * random.nextGaussian());
          return "%d,%s,%s,%d,%s"
              .formatted(hour, warmth, working ? "work" : "rest", random.nextInt(40), rentals);
        });
  }

  private static List<String> terms(Cli run) {
    return run.succeeded()
        .err()
        .lines()
        .filter(line -> line.startsWith("Chose the term "))
        .map(line -> line.replaceFirst("Chose the term (.*?), as .+", "$1"))
        .toList();
  }

  @Test
  void itFindsTheModelWhichItsFormulaRepeatsAndMllibLoads() throws IOException {
    Cli run = train(rentals(1500), "--auto");

    assertThat(terms(run))
        .containsExactlyInAnyOrder(
            "s(hour, period = 24)", "s(`mean temp`)", "s(hour, by = day, period = 24)");
    JsonNode summary = Cli.summary(fit());
    assertThat(summary.get("loss").asText()).isEqualTo("tweedie");
    assertThat(summary.get("auto").findValuesAsText("option")).containsOnlyOnce("loss");
    assertThat(predictions("hour,mean temp,day,wind\n8,20,work,3\n12,5,rest,30\n")[0])
        .isCloseTo(rentals(8, 20, true), within(0.1 * rentals(8, 20, true)));

    Path later = Files.writeString(folder.resolve("later.csv"), rentals(4000));
    double kept =
        Cli.run("evaluate", "--json --model", fit(), "--input", later)
            .json()
            .get("deviance")
            .doubleValue();
    assertThat(summary.at("/heldOut/error").doubleValue()).isBetween(0.9 * kept, 1.25 * kept);

    Path again = folder.resolve("again");
    assertThat(fit().resolve("options.conf"))
        .content()
        .contains("formula = ")
        .doesNotContain("label = ");
    Cli.run("train", "--config", fit().resolve("options.conf"), "--output", again).succeeded();
    assertThat(again.resolve("coefficients.csv"))
        .hasSameTextualContentAs(fit().resolve("coefficients.csv"));
    assertThat(run.err()).contains("The formula is " + Cli.summary(again).get("formula").asText());
  }

  private String bent(String header) {
    return table(
        header,
        300,
        i -> {
          double[] x = random.doubles(3, -2, 2).toArray();
          return "%s,%s,%s,%s"
              .formatted(
                  x[0],
                  x[1],
                  x[2],
                  x[0] * x[0] + x[1] * x[1] + x[2] - 9 + 0.3 * random.nextGaussian());
        });
  }

  @Test
  void whatTheOptionsSayOfColumnsStillHolds() throws IOException {
    String rows = bent("a,b,c,y");
    String auto = "--auto --reg-param 0.001 --label 4 ";

    train(rows, auto + "--features a --offset c").succeeded();
    assertThat(Cli.summary(fit()).get("formula").asText()).isEqualTo("y ~ s(a) + offset(c)");
    assertThat(terms(train(rows, auto + "--spline a"))).containsExactly("s(b)");
    assertThat(terms(train(rows, "--auto --reg-param 0.001 --formula y~.+a")))
        .containsExactly("s(b)");
    assertThat(terms(train(rows, auto + "--lower-bound a=0"))).isEmpty();
    assertThat(terms(train(rows, "--auto --label y --standard-errors model"))).isEmpty();
  }

  @Test
  void aSpentTimeBudgetLeavesNoTimeToSearch() throws IOException {
    assertThat(train(bent("a,b,c,label"), "--auto --time-budget 0").err())
        .contains("The search for terms was ended")
        .doesNotContain("Chose the term");
  }

  @Test
  void aRegistryKeepsItsTermsForAsLongAsTheirColumnsLast() throws IOException {
    assertThat(terms(night(bent("a,b,c,label")))).containsExactlyInAnyOrder("s(a)", "s(b)");
    assertThat(night(bent("a,d,c,label")).err())
        .contains("Chose the term s(a), as version 1 has it")
        .doesNotContain("term s(b)", "term s(d)");
  }

  private Cli night(String rows) throws IOException {
    Path input = Files.writeString(folder.resolve("rows.csv"), rows);
    return Cli.run(
        "retrain", "--auto --reg-param 0.001 --input", input, "--registry", folder.resolve("r"));
  }

  @Test
  void theHoursOfTimesAreCrossedWithTheirWeekdays() throws IOException {
    String rows =
        table(
            "seen,label",
            2500,
            i -> {
              LocalDateTime time =
                  LocalDateTime.of(2024, 1, 1, 0, 30).plusHours(random.nextInt(8700));
              boolean rush = time.getHour() % 9 == 8 && time.getDayOfWeek().getValue() < 6;
              return time + "," + ((rush ? 5 : 0) + random.nextGaussian());
            });

    assertThat(terms(train(rows, "--auto --reg-param 0.001")))
        .containsExactly("weekday(seen):hour(seen)");
  }
}
