package rpdg.job.input.text;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.StructType;
import rpdg.job.input.SparkHandle;
import rpdg.terms.cell.Cells;

/** LIBSVM files as a table of two columns, the label and the indexed values. */
public final class LibsvmTable extends TextTable {
  public static final String LABEL = "label";
  public static final String FEATURES = "features";

  private static final int SAMPLE_LINES = 100;
  private static final Pattern FIRST_PAIR =
      Pattern.compile("(?:[^\\s,;\"]++\\s++)?(?:qid|\\d++):[^\\s,;:]*+(?:\\s|$)");

  private final List<FormattedPiece> files;

  public LibsvmTable(SparkHandle spark, List<TextFile> files, int maxFeatures) {
    super(spark);
    RowFormat format = new LibsvmFormat(maxFeatures);
    this.files = files.stream().map(file -> new FormattedPiece(Piece.whole(file), format)).toList();
  }

  /** Whether a file's first line with more than a label goes on with index:value. */
  public static boolean recognises(TextFile file) {
    try (Lines lines = new Lines(Piece.whole(file))) {
      String line;
      while (lines.number() < SAMPLE_LINES && (line = lines.next()) != null) {
        String content = Cells.trim(line);
        if (!content.startsWith("#") && !content.matches("[+\\-.\\d]*+\\s*+(#.*)?")) {
          return FIRST_PAIR.matcher(content).lookingAt();
        }
      }
      return false;
    }
  }

  @Override
  public StructType schema() {
    return textColumns(List.of(LABEL, FEATURES));
  }

  @Override
  List<FormattedPiece> files() {
    return files;
  }
}
