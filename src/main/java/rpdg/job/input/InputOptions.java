package rpdg.job.input;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about how an input is written. Whatever is null is found from the files.
 *
 * @param skipLines the lines above the header, or above the first row
 * @param skipFooter the rows at the end of each file that are not data
 * @param columns names to use in place of the header's
 * @param missing further words that mean a missing cell
 */
public record InputOptions(
    InputSource source,
    @Nullable String encoding,
    @Nullable Character delimiter,
    @Nullable Boolean header,
    @Nullable Integer skipLines,
    @Nullable Integer skipFooter,
    List<String> columns,
    @Nullable CellFormat decimal,
    @Nullable CellFormat dateOrder,
    List<String> missing,
    Limits limits)
    implements Serializable {

  public static final InputOptions DEFAULT =
      new InputOptions(
          InputSource.FILES,
          null,
          null,
          null,
          null,
          null,
          List.of(),
          null,
          null,
          List.of(),
          Limits.DEFAULT);

  /** The same for a path that is given beside the input, which may be a table or a query. */
  public InputOptions forPath() {
    return new InputOptions(
        source.forPath(),
        encoding,
        delimiter,
        header,
        skipLines,
        skipFooter,
        columns,
        decimal,
        dateOrder,
        missing,
        limits);
  }
}
