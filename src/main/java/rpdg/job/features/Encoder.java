package rpdg.job.features;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Feature.Kind;
import rpdg.job.features.profile.RowFilter;
import rpdg.job.input.CellFormat;
import rpdg.job.input.Cells;
import rpdg.job.input.IndexedValues;
import rpdg.job.input.InputRow;
import rpdg.job.input.Tokens;
import rpdg.job.input.VectorCells;

/**
 * A preparation bound to the columns and notation of one profiled input.
 *
 * @param label null where rows need no label
 * @param offset null where there is none
 * @param exposure whether the offset is the logarithm of that column
 */
public record Encoder(
    List<InputColumn> features,
    List<Interaction> interactions,
    @Nullable InputColumn label,
    @Nullable InputColumn offset,
    boolean exposure,
    GroupColumn fold,
    GroupColumn cluster,
    RowFilter filter)
    implements Serializable {

  /**
   * A column of the input and how to read it.
   *
   * @param levels the index of each level, word or class
   * @param spline null for a feature without knots
   */
  record InputColumn(
      int position,
      Feature feature,
      CellFormat reading,
      Map<String, Integer> levels,
      Cells cells,
      @Nullable SplineBasis spline)
      implements Serializable {

    static InputColumn of(int position, Feature feature, CellFormat reading, Cells cells) {
      Map<String, Integer> levels = new HashMap<>();
      feature.levels().forEach(level -> levels.put(level, levels.size()));
      // A scoring run may give a level to --missing.
      levels
          .keySet()
          .removeIf(
              level ->
                  feature.kind() == Kind.TEXT
                      && !level.equals(Feature.MISSING_LEVEL)
                      && cells.present(level) == null);
      SplineBasis spline = feature.knots().isEmpty() ? null : new SplineBasis(feature.knots());
      return new InputColumn(position, feature, reading, levels, cells, spline);
    }

    /** Adds this column's features, of which the first has the index {@code start}. */
    void write(InputRow row, int start, SparseRow vector) {
      switch (feature.kind()) {
        case NUMBER, DATE -> {
          if (spline == null) {
            vector.add(start, number(row));
          } else {
            spline.write(number(row), start, vector);
          }
        }
        case TEXT -> {
          int at = level(row);
          if (at >= 0 || feature.pooled()) {
            vector.add(start + (at >= 0 ? at : feature.width() - 1), 1);
          }
        }
        case MONTH, WEEKDAY, HOUR -> {
          double value = value(row);
          if (!Double.isNaN(value)) {
            vector.add(start + CalendarPart.level(feature, value), 1);
          }
        }
        case WORDS -> words(row).forEach(at -> vector.add(start + at, 1));
        case VECTOR, ARRAY, INDEXED -> {
          SparseVector part = many(row);
          for (int i = 0; i < part.indices().length; i++) {
            vector.add(start + part.indices()[i], part.values()[i]);
          }
        }
      }
    }

    /** The indices of the row's known words, ascending. */
    private IntStream words(InputRow row) {
      Object cell = cells.present(row.cells()[position]);
      IntStream.Builder found = IntStream.builder();
      if (cell != null) {
        Tokens.each(cell, word -> found.add(levels.getOrDefault(word, -1)));
      }
      return found.build().filter(at -> at >= 0).sorted().distinct();
    }

    /** NaN for a missing cell. */
    double value(InputRow row) {
      Object cell = cells.present(row.cells()[position]);
      return cell == null ? Double.NaN : reading.value(cell);
    }

    double number(InputRow row) {
      Object cell = cells.present(row.cells()[position]);
      double value = cell == null ? feature.fill() : reading.value(cell);
      if (Double.isNaN(value)) {
        throw changed(row);
      }
      return value;
    }

    /** The index of the row's level, or -1 for one that is not known. */
    int level(InputRow row) {
      Integer asWritten = row.cells()[position] instanceof String text ? levels.get(text) : null;
      if (asWritten != null) {
        return asWritten;
      }
      Object cell = cells.present(row.cells()[position]);
      return levels.getOrDefault(cell == null ? Feature.MISSING_LEVEL : Cells.level(cell), -1);
    }

    SparseVector many(InputRow row) {
      Object cell = row.cells()[position];
      if (!(cell instanceof IndexedValues indexed)) {
        return vector(row).toSparse();
      }
      int[] written = indexed.indices();
      int from = written.length > 0 && written[0] < feature.firstIndex() ? 1 : 0;
      int to = written.length;
      while (to > from && written[to - 1] - feature.firstIndex() >= feature.width()) {
        to--;
      }
      int[] indices = new int[to - from];
      Arrays.setAll(indices, i -> written[from + i] - feature.firstIndex());
      return new SparseVector(
          feature.width(), indices, Arrays.copyOfRange(indexed.values(), from, to));
    }

    Vector vector(InputRow row) {
      Object cell = row.cells()[position];
      if (cell == null) {
        throw changed(row);
      }
      return cell instanceof IndexedValues ? many(row) : VectorCells.vector(cell);
    }
  }

  /** The row's feature vector. Levels and indices that the model has not seen add nothing. */
  public Vector vector(InputRow row) {
    if (features.size() == 1 && features.get(0).feature.numbered()) {
      return features.get(0).vector(row);
    }
    SparseRow vector = new SparseRow(features.size());
    int start = 0;
    for (InputColumn source : features) {
      source.write(row, start, vector);
      start += source.feature.width();
    }
    for (Interaction product : interactions) {
      vector.addProducts(product, start);
      start += product.width();
    }
    return vector.vector(start);
  }

  public double offset(InputRow row) {
    double value = offset == null ? 0 : offset.number(row);
    return exposure ? StrictMath.log(value) : value;
  }

  /** The row's class or number; 0 where rows need no label. */
  double label(InputRow row) {
    if (label == null || label.levels.isEmpty()) {
      return label == null ? 0 : label.number(row);
    }
    int index = label.level(row);
    if (index < 0) {
      throw changed(row);
    }
    return index;
  }

  private static RuntimeException changed(InputRow row) {
    return row.place().refuse("the input has changed since it was first read.");
  }
}
