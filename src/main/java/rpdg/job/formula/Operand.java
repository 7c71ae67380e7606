package rpdg.job.formula;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rpdg.terms.TermRequest;

/**
 * What a formula adds up and crosses, such as {@code age} or {@code bs(age)}. Two are equal if they
 * mean the same, however they are written.
 */
public final class Operand {
  private final Object meaning;
  private final List<String> spellings;
  private final List<TermRequest> requests;
  private final @Nullable String recasts;

  /**
   * Takes what it asks for, and how a formula writes that.
   *
   * @param recasts the column for whose plain term it stands in, if there is one
   */
  Operand(
      Object meaning,
      List<String> spellings,
      List<TermRequest> requests,
      @Nullable String recasts) {
    this.meaning = meaning;
    this.spellings = spellings;
    this.requests = requests;
    this.recasts = recasts;
  }

  /** A column that is named alone. Flags may make it what a formula spells as a sum of terms. */
  public static Operand plain(String column, List<String> spellings, List<TermRequest> requests) {
    return new Operand(column, spellings, requests, null);
  }

  List<TermRequest> requests() {
    return requests;
  }

  /** The column, if it is {@link #plain}. */
  @Nullable String column() {
    return meaning instanceof String column ? column : null;
  }

  @Nullable String recasts() {
    return recasts;
  }

  /** As a formula writes it. Only a copy can be crossed with it, since {@code a:a} means a. */
  String written(boolean copy) {
    String sum =
        spellings.stream()
            .map(each -> copy ? "I(" + each + ")" : each)
            .collect(Collectors.joining(" + "));
    return spellings.size() > 1 ? "(" + sum + ")" : sum;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Operand operand && meaning.equals(operand.meaning);
  }

  @Override
  public int hashCode() {
    return meaning.hashCode();
  }
}
