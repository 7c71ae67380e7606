package rpdg.terms;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Tokens;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.sql.CellSql;
import rpdg.terms.sql.ChecksumSql;
import rpdg.terms.sql.SqlDialect;
import rpdg.terms.sql.TextSql;

/**
 * Levels, words and their crosses without a dictionary: a 1 for each bucket that a row hits. With h
 * first the position of a cross, each of its texts in turn makes h into (h + its CRC-32) times
 * {@link #MULTIPLIER}, modulo {@link #PRIME}, and the last bits of h are the bucket. SQL can
 * compute that, and stored models rely on it, so a change needs a new format.
 *
 * @param crosses each as the columns that it joins, which may be only one
 */
public record HashTerm(String name, List<List<Variable>> crosses, int bits) implements Term {
  public static final int USUAL_BITS = 18;
  public static final int MOST_BITS = 26;

  private static final long PRIME = Integer.MAX_VALUE;

  /** Fishman and Moore's for that prime. It is small enough for the product to fit a long. */
  private static final long MULTIPLIER = 742_938_285;

  /** No dictionary parts the words of a script without spaces, so runs of two letters stand in. */
  private static final int UNSPACED_LETTERS = 2;

  public HashTerm {
    if (bits < 1 || bits > MOST_BITS) {
      throw new IllegalArgumentException("has a hash of too few or too many bits");
    }
  }

  /** Asks for the hash of crosses of columns, each of which is read as levels or as words. */
  public record HashRequest(String name, List<List<ColumnRequest>> crosses, int bits)
      implements TermRequest {
    @Override
    public Map<String, Need> needs() {
      Map<String, Need> needs = new LinkedHashMap<>();
      crosses.forEach(cross -> cross.forEach(each -> needs.put(each.column(), Need.HASHED)));
      return needs;
    }

    @Override
    public List<Term> learn(TrainingTable table) {
      return List.of(
          new HashTerm(
              name,
              crosses.stream()
                  .map(cross -> cross.stream().map(HashRequest::read).toList())
                  .toList(),
              bits));
    }

    private static Variable read(ColumnRequest side) {
      Content content = side.need() == Need.WORDS ? Content.WORDS : Content.LEVELS;
      return new Variable(side.column(), content, Spelling.PLAIN);
    }
  }

  @Override
  public List<Variable> variables() {
    return crosses.stream().flatMap(List::stream).distinct().toList();
  }

  @Override
  public int width() {
    return 1 << bits;
  }

  @Override
  public String feature(int at) {
    return name + "[" + at + "]";
  }

  @Override
  public OptionalInt firstNumber() {
    return OptionalInt.of(0);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    HashedColumn[][] columns = new HashedColumn[crosses.size()][];
    Arrays.setAll(
        columns,
        at ->
            crosses.get(at).stream()
                .map(each -> new HashedColumn(table.reader(each), each.content() == Content.WORDS))
                .toArray(HashedColumn[]::new));
    return (cells, start, row) -> {
      int first = row.size();
      for (int cross = 0; cross < columns.length; cross++) {
        write(columns[cross], 0, cross, cells, start, row);
      }
      row.sortOnes(first);
    };
  }

  private record HashedColumn(CellReader reader, boolean words) implements Serializable {}

  /** Takes the hash of the sides before this one. */
  private void write(
      HashedColumn[] cross,
      int side,
      long hash,
      @Nullable Object[] cells,
      int start,
      SparseRow row) {
    if (side == cross.length) {
      row.add(start + (int) (hash % width()), 1);
      return;
    }
    CellReader reader = cross[side].reader;
    Object cell = reader.cells().present(reader.cell(cells));
    if (!cross[side].words) {
      String key = cell == null ? Levels.MISSING : Levels.uncomposedKey(Cells.text(cell));
      write(cross, side + 1, mix(hash, key), cells, start, row);
    } else if (cell != null) {
      Tokens.uncomposed(cell, UNSPACED_LETTERS)
          .forEach(word -> write(cross, side + 1, mix(hash, word), cells, start, row));
    }
  }

  private static long mix(long hash, String text) {
    CRC32 checksum = new CRC32();
    checksum.update(text.getBytes(StandardCharsets.UTF_8));
    return (hash + checksum.getValue()) * MULTIPLIER % PRIME;
  }

  @Override
  public void sql(SqlWriter sql) {
    SqlDialect dialect = sql.dialect();
    List<String> buckets = new ArrayList<>();
    for (List<Variable> cross : crosses) {
      String seed = Integer.toString(buckets.size());
      buckets.add(
          dialect.combinations(
              cross.stream().map(each -> sql.read(checksums(each, sql.cell(each)))).toList(),
              sums -> dialect.text(sums.stream().reduce(seed, HashTerm::mix) + " % " + width())));
    }
    sql.numbered(String.join(" || ", buckets));
  }

  /** An array of those of a cell's words, or of its one level. */
  private static String checksums(Variable variable, CellSql cell) {
    SqlDialect dialect = cell.dialect();
    TextSql text = new TextSql(cell, List.of());
    String texts =
        variable.content() == Content.WORDS
            ? text.words(UNSPACED_LETTERS)
            : dialect.array(List.of(text.label(new Levels(List.of(), cell.cells()))));
    return dialect.map(texts, "rpdg_hashed", ChecksumSql.of(dialect, "rpdg_hashed"));
  }

  private static String mix(String hash, String checksum) {
    return "((%s + %s) * %s %% %s)".formatted(hash, checksum, MULTIPLIER, PRIME);
  }

  @Override
  public boolean unitless() {
    return true;
  }
}
