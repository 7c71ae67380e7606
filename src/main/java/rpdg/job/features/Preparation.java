package rpdg.job.features;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.terms.Design;
import rpdg.terms.cell.Cells;

/**
 * All that is needed to turn new rows into the vectors that a model was trained on. It is stored
 * under the names of its components.
 *
 * @param columns every column of the training input, which names those of a file without a header
 * @param exposure whether the offset is the logarithm of its column
 * @param exposurePower a row's weight is multiplied by its exposure to this power
 * @param missing the user's further words for a missing cell
 * @param format1 whether it was first stored in format 1, and reads cells by the rules of that
 */
public record Preparation(
    List<String> columns,
    Design design,
    Target label,
    @JsonSetter(nulls = Nulls.SET) @Nullable String weight,
    @JsonSetter(nulls = Nulls.SET) @Nullable String offset,
    boolean exposure,
    double exposurePower,
    List<String> missing,
    Notation notation,
    boolean format1)
    implements Serializable {

  /** How it reads cells, given further words for a missing one. */
  public Cells cells(List<String> furtherMissing) {
    return new Cells(Stream.concat(missing.stream(), furtherMissing.stream()).toList(), format1);
  }
}
