package rpdg.job.export;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.package$;
import rpdg.job.features.Preparation;
import rpdg.job.input.TableName;
import rpdg.job.scoring.ResultColumns;
import rpdg.job.scoring.TrainedModel;
import rpdg.terms.EntityTerm;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.SqlDialect;

/**
 * A model as one SELECT, which adds the columns of predict to those of a table.
 *
 * @param added the names of those columns
 */
public record SqlExport(String query, List<String> added, List<String> warnings) {

  /** The bytes of a name that PostgreSQL keeps. */
  private static final int LONGEST_NAME = 63;

  /** From about this length, PostgreSQL takes longer to compile a query than to run it. */
  private static final int LONG_QUERY = 50_000;

  /**
   * Refuses a model that the dialect cannot say.
   *
   * @param relations gives the name under which the database has a table, or a subquery with its
   *     rows
   */
  public static SqlExport of(
      TrainedModel model,
      SqlDialect dialect,
      TableName table,
      Function<WeightTable, String> relations) {
    QuerySteps query = new QuerySteps(dialect, relations);
    ResultColumns results = ResultColumns.of(model);
    List<String> expressions = new LinkSql(query, results).columns(margins(model, query));
    List<String> added = new ArrayList<>(results.names("prediction"));
    List<String> needed =
        model.preparation().variables(false).stream().map(Variable::column).distinct().toList();
    requireApart(dialect, needed);

    Set<String> taken = new HashSet<>();
    Stream.concat(added.stream(), needed.stream())
        .forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
    Map<String, String> renamed = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    for (int at = 0; at < added.size(); at++) {
      String name = added.get(at);
      String rival = needed.stream().filter(name::equalsIgnoreCase).findAny().orElse(null);
      if (rival != null && renames(dialect)) {
        renamed.put(rival, ResultColumns.unique(rival, "input_", "", taken));
      } else if (rival != null) {
        added.set(at, ResultColumns.unique(name, "", "_", taken));
        warnings.add(
            "The table has a column %s, which this dialect cannot rename, so the added one is %s."
                .formatted(Words.quote(rival), Words.quote(added.get(at))));
      }
    }
    requireApart(dialect, added);

    String text =
        query.select(
            table.parts().stream().map(dialect::identifier).collect(Collectors.joining(".")),
            renamed,
            IntStream.range(0, added.size())
                .mapToObj(at -> expressions.get(at) + " AS " + dialect.identifier(added.get(at)))
                .toList());
    if (dialect == SqlDialect.POSTGRES && query.length() > LONG_QUERY) {
      warnings.add(
          "For a large table, PostgreSQL may take minutes to compile this query. Run SET jit = off before it.");
    }
    return new SqlExport(text, added, warnings);
  }

  private static List<String> margins(TrainedModel model, QuerySteps query) {
    Preparation preparation = model.preparation();
    FeatureSql features = new FeatureSql(query, preparation, model.openDesign());
    MarginSql margins = new MarginSql(query, features, model.openCoefficients());
    EntitySql entities = new EntitySql(query, preparation, features);
    for (int at = 0; at < model.entities().terms().size(); at++) {
      EntityTerm term = model.entities().terms().get(at);
      entities
          .summands(term, model.entities().stores().get(at))
          .forEach(each -> margins.add(term.name(), each));
    }
    preparation.offsetSql(features).ifPresent(offset -> margins.add("offset", offset));
    return margins.margins();
  }

  /** Whether a star can leave a column out. Spark's can from version 4. */
  private static boolean renames(SqlDialect dialect) {
    return dialect == SqlDialect.DUCKDB
        || (dialect == SqlDialect.SPARK && !package$.MODULE$.SPARK_VERSION().startsWith("3."));
  }

  /** Refuses two names that are one to the dialect. */
  private static void requireApart(SqlDialect dialect, List<String> names) {
    Map<String, String> seen = new HashMap<>();
    for (String name : names) {
      String bytes = new String(name.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
      String other =
          seen.put(
              dialect == SqlDialect.POSTGRES
                  ? StringUtils.left(bytes, LONGEST_NAME)
                  : name.toLowerCase(Locale.ROOT),
              name);
      if (other != null) {
        throw dialect.cannot(
            "tell the columns %s and %s apart".formatted(Words.quote(other), Words.quote(name)));
      }
    }
  }
}
