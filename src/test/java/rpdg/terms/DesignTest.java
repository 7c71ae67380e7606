package rpdg.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

class DesignTest {
  private static final List<String> COLUMNS =
      List.of("x", "curved", "city", "day", "note", "pairs");
  private static final Variable X = variable("x", Content.NUMBERS);
  private static final Variable DAY =
      new Variable(
          "day",
          Content.DATES,
          Spelling.PLAIN.on(new DateScale(1950, DateScale.Clock.ZONED, ZoneId.of("Asia/Tokyo"))));
  private static final List<Term> NUMBER =
      List.of(new NumberTerm("x", Quantity.of(X), 7), new GapTerm("x", List.of(X)));
  private static final Term CITY =
      new LevelTerm(
          "city",
          variable("city", Content.LEVELS),
          List.of("Lyon", "Metz"),
          true,
          List.of(0.5, 0.25, 0.25));
  private static final Term NOTE =
      new WordTerm("note", variable("note", Content.WORDS), List.of("bad", "fine", "good"));
  private static final Design ALL =
      new Design(
          List.of(
              NUMBER.get(0),
              NUMBER.get(1),
              new SplineTerm(
                  "curved", Quantity.of(variable("curved", Content.NUMBERS)), 0, List.of(0.0, 1.0)),
              CITY,
              new CalendarTerm("day", DAY, CalendarPart.HOUR, false, false, List.of()),
              NOTE,
              new VectorTerm(variable("pairs", Content.PAIRS), 3, 1),
              new CrossTerm(
                  List.of(new Design(List.of(CITY)), new Design(NUMBER), new Design(List.of(NOTE))),
                  LongStream.range(0, 3 * 2 * 3).toArray())));

  private static Variable variable(String column, Content content) {
    return new Variable(column, content, Spelling.PLAIN);
  }

  /** Reads a stored design, and gives the features of a row of the columns, by name. */
  public static final class Service
      implements BiFunction<String, List<String>, Map<String, Double>> {
    @Override
    public Map<String, Double> apply(String json, List<String> columns) {
      try {
        Design design = new ObjectMapper().readValue(json, Design.class);
        Cells cells = new Cells(List.of());
        Object[] given = {
          "NA",
          "0.5",
          "ＭＥＴＺ",
          "2024-03-02T01:00:00Z",
          "Good, not bad",
          new IndexedValues(new int[] {2, 4}, new double[] {5, 6})
        };
        SparseRow row =
            design
                .encoder(
                    each ->
                        new CellReader(
                            each.column(),
                            columns.indexOf(each.column()),
                            cells.spelt(each.spelling()),
                            each.dated() ? CellFormat.DAY_FIRST : CellFormat.POINT))
                .encode(given);
        Map<String, Double> features = new LinkedHashMap<>();
        IntStream.of(row.indices()).forEach(at -> features.put(design.feature(at), row.get(at)));
        return features;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void storedTermsEncodeARowWithNoLibraryButJackson() throws Exception {
    URL[] classPath =
        Stream.of(
                Design.class,
                Service.class,
                ObjectMapper.class,
                JsonFactory.class,
                JsonSubTypes.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);

    try (URLClassLoader loader =
        new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> loader.loadClass("org.apache.spark.SparkContext"))
          .isInstanceOf(ClassNotFoundException.class);
      BiFunction<String, List<String>, Map<String, Double>> service =
          (BiFunction<String, List<String>, Map<String, Double>>)
              loader.loadClass(Service.class.getName()).getConstructor().newInstance();

      // Without inner knots the splines are Bernstein's polynomials. Tokyo is 9 hours ahead of UTC.
      assertThat(service.apply(new ObjectMapper().writeValueAsString(ALL), COLUMNS))
          .containsExactly(
              entry("x", 7.0),
              entry("x=(missing)", 1.0),
              entry("curved.spline1", 0.125),
              entry("curved.spline2", 0.375),
              entry("curved.spline3", 0.375),
              entry("curved.spline4", 0.125),
              entry("city=Metz", 1.0),
              entry("day.hour=10", 1.0),
              entry("note~bad", 1.0),
              entry("note~good", 1.0),
              entry("2", 5.0),
              entry("city=Metz:x:note~bad", 7.0),
              entry("city=Metz:x:note~good", 7.0),
              entry("city=Metz:x=(missing):note~bad", 1.0),
              entry("city=Metz:x=(missing):note~good", 1.0));
    }
  }

  @Test
  void neighboursOfOneNameAreAGroup() {
    assertThat(ALL.groups())
        .containsExactly(
            new Slice("x", 0, 2),
            new Slice("curved", 2, 4),
            new Slice("city", 6, 3),
            new Slice("day", 9, 24),
            new Slice("note", 33, 3),
            new Slice("pairs", 36, 3),
            new Slice("city:x:note", 39, 3 * 2 * 3));
  }

  @Test
  void aProductKnowsItsMultiplicandsAndHasAUnitIfOneOfThemHas() {
    for (int index = 39; index < ALL.width(); index++) {
      List<String> names = IntStream.of(ALL.multiplicands(index)).mapToObj(ALL::feature).toList();

      assertThat(ALL.feature(index)).isEqualTo(String.join(":", names));
      assertThat(ALL.unitless(index)).isEqualTo(!names.contains("x"));
    }
  }
}
