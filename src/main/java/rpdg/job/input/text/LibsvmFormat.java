package rpdg.job.input.text;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/** Lines of the form {@code label qid:1 index:value ... # comment}. */
record LibsvmFormat(int maxIndex) implements RowFormat {

  @Override
  public Supplier<@Nullable InputRow> rows(Lines lines) {
    return () -> {
      String line;
      while ((line = lines.next()) != null) {
        InputRow row = parse(line, lines.place());
        if (row != null) {
          return row;
        }
      }
      return null;
    };
  }

  /** Returns null for a line that is blank or a comment. */
  @Nullable InputRow parse(String line, Place place) {
    int comment = line.indexOf('#');
    int length = comment < 0 ? line.length() : comment;
    int from = skip(line, 0, length, true);
    if (from == length) {
      return null;
    }
    int to = skip(line, from, length, false);
    String label = line.substring(from, to);
    if (label.indexOf(':') >= 0) {
      label = null;
      to = from;
    } else if (label.indexOf(',') >= 0) {
      throw place.refuse(
          "a LIBSVM line starts with one label, not %s. If this is a table, use --format csv."
              .formatted(Words.quote(label)));
    }
    int[] indices = new int[colons(line, to, length)];
    double[] values = new double[indices.length];
    int count = 0;
    while ((from = skip(line, to, length, true)) < length) {
      to = skip(line, from, length, false);
      if (!line.startsWith("qid:", from)) {
        int colon = line.indexOf(':', from);
        int index = index(line, from, colon < 0 || colon >= to ? from : colon, to, place);
        indices[count] = index;
        values[count++] = value(line, colon + 1, to, index, place);
      }
    }
    IndexedValues features =
        sorted(Arrays.copyOf(indices, count), Arrays.copyOf(values, count), place);
    return new InputRow(new Object[] {label, features}, place, false);
  }

  private int index(String line, int from, int colon, int to, Place place) {
    long index = colon > from ? 0 : -1;
    for (int at = from; at < colon && index >= 0; at++) {
      int digit = line.charAt(at) - '0';
      index = digit < 0 || digit > 9 ? -1 : Math.min(index * 10 + digit, Integer.MAX_VALUE);
    }
    if (index < 0) {
      throw place.refuse(
          "expected index:value with a whole index from 0, but found %s."
              .formatted(Words.quote(line.substring(from, to))));
    }
    if (index > maxIndex) {
      throw place.refuse(
          String.format(
              Locale.ROOT,
              "the index %s is above the limit of %,d. If it is right, raise --max-features.",
              Words.quote(line.substring(from, colon)),
              maxIndex));
    }
    return (int) index;
  }

  private static double value(String line, int from, int to, int index, Place place) {
    double value = Numbers.plain(line, from, to);
    if (Double.isNaN(value)) {
      throw place.refuse(
          "feature %s has the value %s, which is not a finite number."
              .formatted(index, Words.quote(line.substring(from, to))));
    }
    return value;
  }

  private static IndexedValues sorted(int[] indices, double[] values, Place place) {
    int ascending = 1;
    while (ascending < indices.length && indices[ascending - 1] < indices[ascending]) {
      ascending++;
    }
    if (ascending >= indices.length) {
      return new IndexedValues(indices, values);
    }
    long[] order = new long[indices.length];
    Arrays.setAll(order, i -> ((long) indices[i] << Integer.SIZE) | i);
    Arrays.sort(order);
    double[] moved = new double[values.length];
    for (int i = 0; i < order.length; i++) {
      indices[i] = (int) (order[i] >> Integer.SIZE);
      moved[i] = values[(int) order[i]];
      if (i > 0 && indices[i] == indices[i - 1]) {
        throw place.refuse("the index " + indices[i] + " is repeated.");
      }
    }
    return new IndexedValues(indices, moved);
  }

  private static int colons(String line, int from, int to) {
    int count = 0;
    for (int at = from; at < to; at++) {
      count += line.charAt(at) == ':' ? 1 : 0;
    }
    return count;
  }

  private static int skip(String line, int from, int to, boolean spaces) {
    int at = from;
    while (at < to && Cells.isSpace(line.charAt(at)) == spaces) {
      at++;
    }
    return at;
  }
}
