package rpdg.job.features;

import java.io.Serializable;
import java.util.function.Function;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.Membership;
import rpdg.terms.Design;
import rpdg.terms.Design.RowEncoder;
import rpdg.terms.EntityTerm.MembershipReader;
import rpdg.terms.Quantity;
import rpdg.terms.SparseRow;
import rpdg.terms.ValueReader;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.VectorCells;
import rpdg.terms.cell.Words;

/**
 * A row's features, label and offset under a preparation. A row that lacks one of them is refused
 * by a {@link BadInputException}, whose message can follow the row's place.
 */
public final class RowValues implements Serializable {
  private static final long serialVersionUID = 1;

  private final RowEncoder features;
  private final MembershipReader entities;
  private final boolean scored;
  private final int width;

  /** The position of a column of vectors that is the only term, or -1. */
  private final int vectors;

  private final ValueReader label;
  private final ValueReader offset;

  /** Rows that are scored keep their hidden features, which rows that are fitted must not have. */
  RowValues(
      Preparation preparation,
      Function<Variable, CellReader> readers,
      boolean labelled,
      boolean scored) {
    Design design = preparation.design();
    this.scored = scored;
    features = design.encoder(readers);
    entities = MembershipReader.of(preparation.entities(), readers);
    width = (scored ? design.whole() : design).width();
    vectors =
        design.terms().size() == 1 && design.terms().get(0) instanceof VectorTerm only
            ? readers.apply(only.variable()).position()
            : -1;
    label = labelled ? preparation.label().reader(readers) : cells -> 0;
    Quantity shift = preparation.offset();
    offset = shift == null ? cells -> 0 : offsetReader(shift, preparation.exposure(), readers);
  }

  static ValueReader offsetReader(
      Quantity offset, boolean exposure, Function<Variable, CellReader> readers) {
    String subject = (exposure ? "the exposure " : "the offset ") + Words.quote(offset.name());
    ValueReader given =
        offset.reader(
            readers,
            cells -> {
              throw new BadInputException(subject + " is missing.");
            });
    if (!exposure) {
      return given;
    }
    return cells -> {
      double value = given.value(cells);
      if (value <= 0) {
        throw new BadInputException(
            subject + " is " + Words.number(value, 6) + ", but must be above 0.");
      }
      return StrictMath.log(value);
    };
  }

  /** What a trained model's margins take. It has no entry for a level that is not known. */
  public Vector features(@Nullable Object[] cells) {
    Object whole = vectors < 0 ? null : cells[vectors];
    if (whole != null && !(whole instanceof IndexedValues)) {
      return VectorCells.vector(whole);
    }
    return row(cells).vector();
  }

  /** The same without Spark. */
  FeatureRow row(@Nullable Object[] cells) {
    SparseRow row = scored ? features.encodeWithHidden(cells) : features.encode(cells);
    return row.size() == width && vectors < 0
        ? new FeatureRow(width, null, row.values())
        : FeatureRow.of(width, row);
  }

  public Membership membership(@Nullable Object[] cells) {
    return entities.read(cells);
  }

  /** The number after any arithmetic, or the index of the class; 0 where rows need no label. */
  public double label(@Nullable Object[] cells) {
    return label.value(cells);
  }

  /** What is added to the margin: the offset, the logarithm of the exposure, or else 0. */
  public double offset(@Nullable Object[] cells) {
    return offset.value(cells);
  }
}
