package rpdg.terms;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A term as a user asks for it, before anything is known of the rows. Equal requests are one. */
public interface TermRequest {

  /** How a term needs a column to be read. */
  enum Need {
    /** As text that is hashed, which takes no profile and so suits any other need. */
    HASHED,
    /** As its cells suggest. */
    ANY,
    /** Each different cell is a level as it is written, also a number or a date. */
    LEVELS,
    WORDS,
    /** As numbers or dates, even where they look like codes. */
    VALUES,
    /** The same, and plain numbers are dates where they could count time. */
    DATES;

    public boolean valued() {
      return this == VALUES || this == DATES;
    }

    /** What meets both needs, if anything does. A column that is named alone keeps its numbers. */
    public Optional<Need> and(Need other) {
      Need stronger = compareTo(other) > 0 ? this : other;
      Need weaker = stronger == this ? other : this;
      boolean agree =
          weaker == stronger
              || weaker == HASHED
              || (stronger.valued() && (weaker == ANY || weaker.valued()));
      return agree ? Optional.of(stronger) : Optional.empty();
    }
  }

  /** Makes an empty summary for each task. What it shares with them need not travel back. */
  interface SummaryMaker extends Serializable {
    RowSummary empty();
  }

  /** What a term must know of the rows, and no column's profile shows. */
  interface RowSummary extends Serializable {
    /** Refuses a row that has no value for the term, with a clause that can follow its place. */
    void add(@Nullable Object[] cells, double weight);

    /** Whether no further row could change it. */
    default boolean complete() {
      return false;
    }

    /** Adds a summary of later rows. */
    void merge(RowSummary later);
  }

  /** The columns whose cells it reads, by their names in the table. */
  Map<String, Need> needs();

  /** The requests that must be learnt before it. Their terms need not be among the model's. */
  default List<TermRequest> parts() {
    return List.of();
  }

  /** Its parts, their parts before them, and then itself. */
  default Stream<TermRequest> withParts() {
    return Stream.concat(parts().stream().flatMap(TermRequest::withParts), Stream.of(this));
  }

  /** Its summary, if it needs one. Those of all requests that are ready are filled in one read. */
  default @Nullable SummaryMaker summary(TrainingTable table) {
    return null;
  }

  /** Learns its terms, or refuses columns that are unfit for them. */
  List<Term> learn(TrainingTable table);
}
