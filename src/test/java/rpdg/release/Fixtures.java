package rpdg.release;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import rpdg.testing.LocalSpark;

/** What releases stored. tests-data/README.md says how it was made. */
public final class Fixtures {
  static final Path RELEASE = Path.of("tests-data/format-1/release-1.0.0");
  static final Path RELEASE_1_1 = Path.of("tests-data/format-2/release-1.1.0");
  static final Path RELEASE_2 = Path.of("tests-data/format-2/release-2.0.0");
  static final Path ROWS = RELEASE.resolve("rows.csv");

  private static @Nullable Dataset<Row> training;

  private Fixtures() {}

  /** What the manual's examples call {@code training}: the table that the README's Python makes. */
  public static Dataset<Row> training() {
    if (training == null) {
      Dataset<Row> table = csv(Path.of("tests-data/churn.csv")).na().drop();
      training =
          new RFormula().setFormula("churned ~ age + city + autopay").fit(table).transform(table);
    }
    return training;
  }

  /** The table that most of the stored fits are of. */
  public static Dataset<Row> rows() {
    return csv(ROWS);
  }

  private static Dataset<Row> csv(Path file) {
    return LocalSpark.session()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(file.toString());
  }

  /** Copies a stored folder into another, for a test that will change it. */
  static Path copy(Path stored, Path into) throws IOException {
    Path copy = into.resolve(stored.getFileName());
    FileUtils.copyDirectory(stored.toFile(), copy.toFile());
    return copy;
  }
}
