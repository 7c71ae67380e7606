package rpdg.terms;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;

/**
 * A run of features, as it was learnt from a training table. Each kind is one record, which is all
 * that describes it: Jackson stores its components, and a {@link TermRequest} learns it. The names
 * below, and those of the components, are stored and must outlast a release.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(name = "number", value = NumberTerm.class),
  @JsonSubTypes.Type(name = "bs", value = SplineTerm.class),
  @JsonSubTypes.Type(name = "smooth", value = SmoothTerm.class),
  @JsonSubTypes.Type(name = "gap", value = GapTerm.class),
  @JsonSubTypes.Type(name = "factor", value = LevelTerm.class),
  @JsonSubTypes.Type(name = "calendar", value = CalendarTerm.class),
  @JsonSubTypes.Type(name = "words", value = WordTerm.class),
  @JsonSubTypes.Type(name = "vector", value = VectorTerm.class),
  @JsonSubTypes.Type(name = "cross", value = CrossTerm.class),
  @JsonSubTypes.Type(name = "hash", value = HashTerm.class),
})
public interface Term extends Serializable {

  /** Writes a term's features for the rows of one table. */
  interface TermEncoder extends Serializable {
    /** Adds them to a row in ascending order. The term's first has the index {@code start}. */
    void write(@Nullable Object[] cells, int start, SparseRow row);
  }

  /** Where a term finds what it is made from: a table's columns, or the sides that it crosses. */
  record Binder(Function<Variable, CellReader> readers, Slice[] sides) {
    public CellReader reader(Variable variable) {
      return readers.apply(variable);
    }
  }

  /**
   * What options and reports call it. Neighbours of one name form a {@link Design#groups group}.
   */
  String name();

  /** The name that flags would give it, such as {@code age} for {@code bs(age)}. */
  default String plainName() {
    return name();
  }

  /** The columns whose cells it reads. */
  List<Variable> variables();

  /** The number of its features. */
  int width();

  /** The name of one of them, counted from 0. */
  String feature(int at);

  /** The same under the {@link #plainName}, by which two models' features are matched. */
  default String plainFeature(int at) {
    String feature = feature(at);
    return plainName().equals(name()) ? feature : plainName() + feature.substring(name().length());
  }

  TermEncoder encoder(Binder table);

  /** Describes in SQL the features that its encoder writes. */
  void sql(SqlWriter sql);

  /** Whether its features lie between 0 and 1, whatever the units of its columns are. */
  default boolean unitless() {
    return false;
  }

  /** Whether its features add up to 1 in a row, as the intercept's column does. */
  default boolean addsToOne() {
    return false;
  }

  /** The first number, if its features may be millions and are named by consecutive numbers. */
  default OptionalInt firstNumber() {
    return OptionalInt.empty();
  }

  /**
   * Adds its features in a typical row: numbers at their means, and levels mixed as in training.
   */
  default void typical(int start, SparseRow row) {}

  /** The term with a further feature for the levels that training did not see, if it needs one. */
  default Term opened() {
    return this;
  }
}
