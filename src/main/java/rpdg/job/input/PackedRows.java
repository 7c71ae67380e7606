package rpdg.job.input;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.PlainNumber;

/**
 * Parsed rows of text as bytes: numbers in binary, and each word once. A cell starts with a tag,
 * which also holds a number's scale or a known word's index.
 */
final class PackedRows {
  private static final int NULL = 0;
  private static final int PAIRS = 1;
  private static final int NEW_WORD = 2;
  private static final int NUMBER = 3;
  private static final int KNOWN_WORD = NUMBER + 18;

  // The flags that start a row.
  private static final int LEGACY_ENCODING = 1;
  private static final int NEW_ORIGIN = 2;

  private final int[] columns;
  private final Output out = new Output(1 << 12, -1);
  private final Map<String, Integer> words = new HashMap<>();
  private Place.@Nullable Origin origin;

  /** Packs the cells at the given positions. */
  PackedRows(int[] columns) {
    this.columns = columns;
  }

  @SuppressWarnings("ReferenceEquality") // The rows of a piece share one, and equals is slow.
  void add(InputRow row) {
    boolean moved = row.place().origin() != origin;
    out.writeByte((moved ? NEW_ORIGIN : 0) | (row.legacyEncoding() ? LEGACY_ENCODING : 0));
    if (moved) {
      origin = row.place().origin();
      byte[] bytes = new SerializedValue<>(origin).bytes();
      out.writeVarInt(bytes.length, true);
      out.writeBytes(bytes);
    }
    out.writeVarLong(row.place().number(), true);
    for (int at : columns) {
      write(row.cells()[at]);
    }
  }

  int size() {
    return out.position();
  }

  byte[] bytes() {
    return out.toBytes();
  }

  private void write(@Nullable Object cell) {
    if (cell instanceof PlainNumber number) {
      out.writeVarInt(NUMBER + number.scale(), true);
      out.writeVarLong(number.digits(), false);
      if (!PlainNumber.exact(number.digits())) {
        out.writeDouble(number.value());
      }
    } else if (cell instanceof IndexedValues pairs) {
      out.writeVarInt(PAIRS, true);
      writePairs(pairs.indices(), pairs.values());
    } else if (cell == null) {
      out.writeVarInt(NULL, true);
    } else {
      Integer known = words.get(cell);
      out.writeVarInt(known == null ? NEW_WORD : KNOWN_WORD + known, true);
      if (known == null) {
        words.put((String) cell, words.size());
        out.writeString((String) cell);
      }
    }
  }

  /** Each step to the next index, with a last bit that says whether the value is other than 1. */
  private void writePairs(int[] indices, double[] values) {
    out.writeVarInt(indices.length, true);
    for (int i = 0; i < indices.length; i++) {
      long step = (long) indices[i] - (i == 0 ? 0 : indices[i - 1]);
      out.writeVarLong(2 * step + (values[i] == 1 ? 0 : 1), true);
      if (values[i] != 1) {
        out.writeDouble(values[i]);
      }
    }
  }

  /** The rows again, each of {@code width} cells. Those that were not packed are null. */
  static Iterator<InputRow> unpack(byte[] bytes, int[] columns, int width) {
    Unpacker unpacker = new Unpacker(bytes);
    return new Generator<>(() -> unpacker.row(columns, width));
  }

  private static final class Unpacker {
    private final Input in;
    private final List<String> words = new ArrayList<>();
    private Place.@Nullable Origin origin;

    Unpacker(byte[] bytes) {
      in = new Input(bytes);
    }

    @Nullable InputRow row(int[] columns, int width) {
      if (in.position() == in.limit()) {
        return null;
      }
      int flags = in.readByte();
      if ((flags & NEW_ORIGIN) != 0) {
        origin = SerializedValue.<Place.Origin>of(in.readBytes(in.readVarInt(true))).copy();
      }
      Place place = new Place(Objects.requireNonNull(origin), in.readVarLong(true));
      @Nullable Object[] cells = new Object[width];
      for (int at : columns) {
        cells[at] = cell(in.readVarInt(true));
      }
      return new InputRow(cells, place, (flags & LEGACY_ENCODING) != 0);
    }

    private @Nullable Object cell(int tag) {
      if (tag >= KNOWN_WORD) {
        return words.get(tag - KNOWN_WORD);
      } else if (tag >= NUMBER) {
        long digits = in.readVarLong(false);
        return PlainNumber.exact(digits)
            ? PlainNumber.of(digits, tag - NUMBER)
            : new PlainNumber(digits, tag - NUMBER, in.readDouble());
      } else if (tag == NEW_WORD) {
        words.add(in.readString());
        return words.get(words.size() - 1);
      }
      return tag == PAIRS ? pairs() : null;
    }

    private IndexedValues pairs() {
      int[] indices = new int[in.readVarInt(true)];
      double[] values = new double[indices.length];
      for (int i = 0; i < indices.length; i++) {
        long step = in.readVarLong(true);
        indices[i] = (i == 0 ? 0 : indices[i - 1]) + (int) (step / 2);
        values[i] = step % 2 == 0 ? 1 : in.readDouble();
      }
      return new IndexedValues(indices, values);
    }
  }
}
