package rpdg.terms.sql;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of a column's type that change how its text must be read. */
enum ColumnType {
  /** PostgreSQL's domains and enums have names of their own, so there it is every other type. */
  TEXT("string.*", "VARCHAR.*|ENUM.*", ""),
  EXACT(
      "(?:tiny|small|big)?int|decimal.*",
      "U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DECIMAL.*",
      "int2,int4,int8,numeric"),
  FLOAT("float", "FLOAT", "float4"),
  DOUBLE("double", "DOUBLE", "float8"),
  DATE("date", "DATE", "date"),
  /** Without a zone. */
  TIMESTAMP("timestamp_ntz", "TIMESTAMP(?:_.*)?", "timestamp"),
  INSTANT("timestamp", "TIMESTAMP.* WITH TIME ZONE", "timestamptz");

  private final String spark;
  private final String duckdb;
  private final String postgres;

  ColumnType(String spark, String duckdb, String postgres) {
    this.spark = spark;
    this.duckdb = duckdb;
    this.postgres = postgres;
  }

  /** Whether a column is of one of some kinds. */
  static String test(SqlDialect dialect, String column, ColumnType... kinds) {
    if (dialect != SqlDialect.POSTGRES) {
      Stream<String> names = Stream.of(kinds).map(kind -> dialect.say(kind.spark, kind.duckdb, ""));
      return dialect.matches("typeof(" + column + ")", names.collect(Collectors.joining("|")));
    }
    boolean others = List.of(kinds).contains(TEXT);
    String names =
        Stream.of(values())
            .filter(kind -> List.of(kinds).contains(kind) != others)
            .map(kind -> kind.postgres)
            .collect(Collectors.joining(","));
    return "(pg_typeof(%s) %s (CAST('{%s}' AS REGTYPE[])))"
        .formatted(column, others ? "<> ALL" : "= ANY", names);
  }
}
