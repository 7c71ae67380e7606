package rpdg.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.testing.BareService;

/** What only a service does. {@code ExportPropertyTest} holds its numbers to those of predict. */
class PredictorTest {
  private static final Path CHURN = Path.of("tests-data/format-1/output");

  private static final Map<String, Object> TEXTS =
      Map.of(
          "age",
          "38",
          "monthly_fee",
          "18.51",
          "plan",
          "basic",
          "city",
          "Lyon",
          "autopay",
          "true",
          "joined",
          "2020-04-28");

  private static Map<String, Object> with(String key, Object cell) {
    Map<String, Object> row = new HashMap<>(TEXTS);
    row.put(key, cell);
    return row;
  }

  @Test
  void aRowScoresAsTheStoredCoefficientsSay() throws IOException {
    Map<String, Double> stored = Cli.coefficients(CHURN);
    double margin =
        38 * stored.get("age")
            + 18.51 * stored.get("monthly_fee")
            + LocalDate.of(2020, 4, 28).toEpochDay() * stored.get("joined")
            + Stream.of("(intercept)", "plan=basic", "city=Lyon", "autopay=true")
                .mapToDouble(stored::get)
                .sum();
    Predictor model = Predictor.load(CHURN);
    Map<String, Object> typed =
        Map.of(
            "AGE",
            38,
            "Monthly fee",
            new BigDecimal("18.51"),
            "plan",
            CharBuffer.wrap("basic"),
            "city",
            "Lyon",
            "autopay",
            true,
            "joined",
            LocalDate.of(2020, 4, 28),
            "other",
            1);

    assertThat(model.columns()).containsExactlyInAnyOrderElementsOf(TEXTS.keySet());
    assertThat(model.classes()).containsExactly("no", "yes");
    for (Map<String, Object> row :
        List.of(
            TEXTS,
            typed,
            with("joined", ZonedDateTime.parse("2020-04-28T02:00+02:00[Europe/Paris]")))) {
      RowPrediction result = model.predict(row);
      assertThat(result.margins()).containsExactly(new double[] {margin}, within(1e-12));
      assertThat(result.probability("yes")).isCloseTo(1 / (1 + Math.exp(-margin)), within(1e-12));
      assertThat(result.label()).isEqualTo(margin > 0 ? "yes" : "no");
    }
  }

  @Test
  void aGapMustBeStatedAndOtherMistakesAreNamed() {
    Predictor model = Predictor.load(CHURN);
    Map<String, Object> lacking = new HashMap<>(TEXTS);
    lacking.remove("age");

    assertThat(model.predict(with("age", null)).toMap())
        .isEqualTo(model.predict(with("age", "")).toMap())
        .isNotEqualTo(model.predict(TEXTS).toMap());
    assertThatThrownBy(() -> new BareService(CHURN).predict(lacking))
        .hasMessageContaining("no key 'age'");
    assertThatThrownBy(() -> model.predict(with("city", List.of("Lyon"))))
        .hasMessageContaining("Column 'city'");
    assertThatThrownBy(() -> model.predict(with("joined", "01/02/2020")))
        .hasMessageContaining("two ways");
    assertThatThrownBy(() -> model.predict(TEXTS).value()).hasMessageContaining("label()");
    assertThatThrownBy(() -> model.predict(TEXTS).probability("Yes"))
        .hasMessageContaining("'no', 'yes'");
  }

  @Test
  void aRegistryGivesItsCurrentVersion() throws IOException {
    Path registry = Path.of("tests-data/format-1/release-1.0.0/registry");
    Map<String, String> row = Cli.table(registry.resolveSibling("rows.csv")).get(0);
    Path current = registry.resolve(Files.readString(registry.resolve("current")).strip());

    assertThat(new BareService(registry).predict(row))
        .isEqualTo(Predictor.load(current).predict(row).toMap());
  }

  @Test
  void aFolderWithoutAWholeModelIsRefused(@TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> new BareService(folder)).hasMessageContaining("no scoring.json");
    String whole = Files.readString(CHURN.resolve("scoring.json"));
    Files.writeString(folder.resolve("scoring.json"), whole.replace("\"intercepts\"", "\"other\""));
    assertThatThrownBy(() -> new BareService(folder))
        .hasMessageContaining("damaged: the key coefficients.intercepts");
  }
}
