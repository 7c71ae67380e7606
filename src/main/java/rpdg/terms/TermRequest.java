package rpdg.terms;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A term as a user asks for it, before anything is known of the rows. Equal requests are one. */
public interface TermRequest {

  /** How a term needs a column to be read. */
  enum Need {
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

    /** What meets both needs, if anything does. */
    public Optional<Need> and(Need other) {
      if (this == ANY || other == ANY || this == other) {
        return Optional.of(this == ANY ? other : this);
      }
      return valued() && other.valued() ? Optional.of(DATES) : Optional.empty();
    }
  }

  /** What a term must know of the rows, and no column's profile shows. */
  interface RowSummary extends Serializable {
    void add(@Nullable Object[] cells, double weight);

    /** Adds a summary of later rows. */
    void merge(RowSummary later);
  }

  /** The columns whose cells it reads, by their names in the table. */
  Map<String, Need> needs();

  /** An empty summary, if it needs one. Those of all requests are filled in one read. */
  default @Nullable RowSummary summary(TrainingTable table) {
    return null;
  }

  /** Learns its terms, or refuses columns that are unfit for them. */
  List<Term> learn(TrainingTable table);
}
