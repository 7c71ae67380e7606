package rpdg.job.report;

import java.util.List;
import rpdg.job.scoring.Experience;

/**
 * A model as a person reads it.
 *
 * @param ranking its terms, with the one that adds most first
 * @param effects in the same order. Entities have none, and a calendar has several
 * @param base the margin to which the effects add; NaN where they do not add up so simply
 * @param all the input's rows
 * @param sampled the number of those from which the curves' data is drawn
 */
public record ModelEffects(
    List<RankedTerm> ranking, List<TermEffect> effects, double base, Experience all, long sampled) {
  /** A term, and the standard deviation over the rows of what it adds to the margin. */
  public record RankedTerm(String term, double spread) {}
}
