package rpdg.job.features;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.entity.EntitySpec;
import rpdg.terms.Design;
import rpdg.terms.EntityTerm;
import rpdg.terms.Quantity;
import rpdg.terms.SqlWriter;
import rpdg.terms.Term;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.SqlDialect;

/**
 * All that is needed to turn new rows into the vectors that a model was trained on. It is stored
 * under the names of its components.
 *
 * @param columns every column of the training input, which names those of a file without a header
 * @param formula the terms in force; empty for a model of format 1
 * @param exposure whether the offset is the logarithm of its column
 * @param exposurePower a row's weight is multiplied by its exposure to this power
 * @param missing the user's further words for a missing cell
 * @param format1 whether it was first stored in format 1, and reads cells by the rules of that
 */
public record Preparation(
    List<String> columns,
    String formula,
    Design design,
    List<EntityTerm> entities,
    Target label,
    @JsonSetter(nulls = Nulls.SET) @Nullable String weight,
    @JsonSetter(nulls = Nulls.SET) @Nullable Quantity offset,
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

  /**
   * How a column is read where no profile of its table can tell. Format 1 stored the decimal mark
   * and the order of dates only for the whole input.
   */
  public Spelling spelling(Variable variable) {
    return format1 && variable.valued()
        ? variable.spelling().readAs(variable.dated() ? notation.dateOrder() : notation.decimal())
        : variable.spelling();
  }

  /** The columns of the features and the entities, once for each way in which they are read. */
  public List<Variable> predictors() {
    return Stream.concat(
            design.variables().stream(),
            entities.stream().flatMap(entity -> entity.variables().stream()))
        .distinct()
        .toList();
  }

  /** All terms that read cells, with those of crosses' sides and of entities' slopes. */
  List<Term> allTerms() {
    return Stream.concat(Stream.of(design), entities.stream().map(EntityTerm::slopes))
        .flatMap(each -> each.whole().terms().stream())
        .toList();
  }

  public List<EntitySpec> entitySpecs() {
    return entities.stream().map(entity -> entity.spec(design)).toList();
  }

  /** The columns that a row needs, once for each way in which they are read. */
  public List<Variable> variables(boolean labelled) {
    return Stream.of(
            predictors(),
            labelled ? label.value().variables() : List.<Variable>of(),
            offset == null ? List.<Variable>of() : offset.variables())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /**
   * Reads rows that are to be scored, with no profile of their table.
   *
   * @param readers takes each of the {@link #variables}
   */
  public RowValues reader(Function<Variable, CellReader> readers, boolean labelled) {
    return new RowValues(this, readers, labelled, true);
  }

  /** What {@link RowValues#offset} gives, in SQL; empty without an offset. */
  public Optional<String> offsetSql(SqlWriter sql) {
    if (offset == null) {
      return Optional.empty();
    }
    SqlDialect dialect = sql.dialect();
    String rule =
        exposure ? "The exposure %s must be above 0." : "The offset %s must not be missing.";
    String value = sql.once(offset.sql(sql));
    return Optional.of(
        "coalesce(%s, %s)"
            .formatted(
                exposure ? "CASE WHEN %1$s > 0 THEN ln(%1$s) END".formatted(value) : value,
                dialect.fail(dialect.literal(rule.formatted(Words.quote(offset.name()))))));
  }
}
