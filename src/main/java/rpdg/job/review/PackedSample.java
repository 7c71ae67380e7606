package rpdg.job.review;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A partition's sampled rows on their way to the driver. Java would take longer to serialise each
 * row's arrays than the pass takes to score them.
 *
 * @param lengths of each row's margins, terms, numbers and levels
 */
record PackedSample(int rows, int[] lengths, double[] values, @Nullable String[] levels)
    implements Serializable {
  /** The label, the weight, the rows that it stands for, and the offset. */
  private static final int SCALARS = 4;

  static PackedSample of(List<ScoredRow> rows) {
    if (rows.isEmpty()) {
      return new PackedSample(0, new int[0], new double[0], new String[0]);
    }
    ScoredRow first = rows.get(0);
    int[] lengths = {
      first.margins().length, first.byTerm().length, first.numbers().length, first.levels().length
    };
    DoubleBuffer out =
        DoubleBuffer.allocate(rows.size() * (SCALARS + lengths[0] + lengths[1] + lengths[2]));
    List<@Nullable String> levels = new ArrayList<>();
    for (ScoredRow row : rows) {
      out.put(row.label()).put(row.weight()).put(row.stands()).put(row.offset());
      out.put(row.margins()).put(row.byTerm()).put(row.numbers());
      Collections.addAll(levels, row.levels());
    }
    return new PackedSample(rows.size(), lengths, out.array(), levels.toArray(new String[0]));
  }

  void unpack(List<ScoredRow> into) {
    DoubleBuffer in = DoubleBuffer.wrap(values);
    for (int row = 0; row < rows; row++) {
      into.add(
          new ScoredRow(
              in.get(),
              in.get(),
              in.get(),
              in.get(),
              next(in, lengths[0]),
              next(in, lengths[1]),
              next(in, lengths[2]),
              Arrays.copyOfRange(levels, row * lengths[3], (row + 1) * lengths[3])));
    }
  }

  private static double[] next(DoubleBuffer in, int length) {
    double[] values = new double[length];
    in.get(values);
    return values;
  }
}
