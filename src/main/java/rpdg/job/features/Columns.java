package rpdg.job.features;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.mllib.linalg.VectorUDT;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Table;
import rpdg.job.input.text.CsvTable;
import rpdg.job.input.text.LibsvmTable;
import rpdg.option.ColumnEntries;
import rpdg.option.Option;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/** An open input, whose columns it finds by name. */
final class Columns {
  final SparkHandle spark;
  final Table table;

  /** The path, the table's name or the query. */
  final String input;

  final InputOptions options;
  final List<String> names;
  private final Names index;
  private final StructField[] fields;

  /** The names stand for the table's own, position by position. */
  Columns(SparkHandle spark, Table table, String input, InputOptions options, List<String> names) {
    this.spark = spark;
    this.options = options;
    this.table = table;
    this.input = input;
    this.names = names;
    this.index = new Names(names);
    this.fields = table.schema().fields();
  }

  String quoted(int position) {
    return Words.quote(names.get(position));
  }

  /** The position of a name, or -1. */
  int find(String name) {
    return index.find(name);
  }

  /** The position of a column that an option gives. */
  int chosen(String column, String option) {
    int at = find(column);
    if (at < 0 && column.matches("\\d{1,9}")) {
      at = Integer.parseInt(column) - 1;
    } else if (at < 0 && column.matches("first|last")) {
      at = column.equals("first") ? 0 : names.size() - 1;
    }
    // Spark counts its names for unnamed columns from 0, so the loose match would be one out.
    if (!table.named() && column.matches("_c\\d{1,9}")) {
      at = Integer.parseInt(column.substring(2));
    }
    if (at < 0 || at >= names.size()) {
      throw absent(column, " for " + option);
    }
    return at;
  }

  /**
   * The same for an option that takes lists, noting each refusal. Each entry is one name, which may
   * hold commas, or else names between commas.
   */
  Set<Integer> positions(Option<String[]> option, ColumnFaults faults) {
    return positions(options.given().list(option), option.flag(), faults);
  }

  /** The same for an option whose one value is such an entry. */
  List<Integer> listed(Option<String> option, ColumnFaults faults) {
    List<String> entry = Stream.ofNullable(options.given().given(option)).toList();
    return List.copyOf(positions(entry, option.flag(), faults));
  }

  private Set<Integer> positions(List<String> entries, String flag, ColumnFaults faults) {
    Set<Integer> positions = new TreeSet<>();
    for (String entry : entries) {
      for (String name : find(entry) >= 0 ? new String[] {entry} : entry.split(",", -1)) {
        faults.check(() -> positions.add(chosen(name.strip(), flag)));
      }
    }
    return positions;
  }

  /**
   * The same for an option of one column. It is -1 after a refusal, and if none is given. Only the
   * label has a default.
   */
  int position(Option<String> option, ColumnFaults faults) {
    int[] found = {-1};
    if (options.given().has(option) || option.equals(ColumnEntries.LABEL)) {
      faults.check(() -> found[0] = chosen(options.given().get(option), option.flag()));
    }
    return found[0];
  }

  BadInputException absent(String column, String purpose) {
    String suggestion = Names.suggestion(column, names);
    String advice =
        table.named()
            ? suggestion + " Its columns are " + Words.list(names) + "."
            : " It seems to have no header, so its columns are c1 to c%s. Give a position or"
                    .formatted(names.size())
                + " 'last', name the columns with --columns, or use --header or --skip-lines.";
    if (table instanceof CsvTable && names.size() == 1) {
      advice += " If it has more than one, set --delimiter.";
    } else if (table instanceof CsvTable && table.named() && suggestion.isEmpty()) {
      advice += " If those are not its names, use --no-header or --skip-lines.";
    }
    return new BadInputException(
        input + " has no column " + Words.quote(column) + purpose + "." + advice);
  }

  /** What a column of many values holds, or null for one of single values. Refuses the rest. */
  @Nullable Content vectorKind(int position) {
    DataType type = fields[position].dataType();
    if (table instanceof LibsvmTable) {
      return position == 0 ? null : Content.PAIRS;
    } else if (type.equals(SQLDataTypes.VectorType()) || type instanceof VectorUDT) {
      return Content.VECTORS;
    } else if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
      return Content.ARRAYS;
    } else if (type instanceof AtomicType && !(type instanceof BinaryType)) {
      return null;
    }
    throw new BadInputException(
        "Column %s of %s has the type %s, which cannot be a feature. Leave it out with --ignore."
            .formatted(quoted(position), input, type.simpleString()));
  }

  /** Whether the Python package has found a column of pandas' type {@code category}. */
  boolean markedAsLevels(int position) {
    return fields[position].metadata().contains("rpdg.levels");
  }

  boolean holdsInstants(int position) {
    return fields[position].dataType() instanceof TimestampType;
  }

  /**
   * What an option calls a column by. The position stands for a name that a file of options could
   * not hold.
   */
  String reference(int position) {
    if (names.get(position).matches("[^\\p{Cc}\"]+")) {
      return names.get(position);
    }
    String number = Integer.toString(position + 1);
    while (find(number) >= 0) {
      number = "0" + number;
    }
    return number;
  }

  /** Refuses a column of vectors for a role that needs single values. */
  void requireSingle(int position, String role) {
    if (position >= 0 && vectorKind(position) != null) {
      throw new BadInputException(
          "Column %s of %s holds vectors, but %s needs single values."
              .formatted(quoted(position), input, role));
    }
  }
}
