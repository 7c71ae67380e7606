package rpdg.cli.flags;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rpdg.job.FoldOptions;
import rpdg.ml.fit.Selection;
import rpdg.problem.BadInputException;
import rpdg.spark.FoldRule;

/** The choice of a penalty by cross-validation. */
public final class FoldFlags {
  @Option(
      names = "--folds",
      order = 260,
      paramLabel = "K",
      description = "Choose the penalty by K-fold cross-validation. Given none, it makes a path.")
  private @Nullable Integer count;

  @Option(
      names = "--fold-column",
      order = 261,
      paramLabel = "COLUMN",
      description = "Each value is a fold. With --folds, rows that share a value stay together.")
  private @Nullable String column;

  @Option(
      names = "--select",
      order = 262,
      paramLabel = "RULE",
      description = "best (default), or one-se: the strongest penalty within a standard error.")
  private @Nullable String select;

  @Nullable String column() {
    return column;
  }

  /** Null without cross-validation. Refuses values that make no sense. */
  @Nullable FoldOptions options() {
    if (count == null && column == null) {
      if (select != null) {
        throw new BadInputException("--select has no meaning without --folds or --fold-column.");
      }
      return null;
    }
    if (count != null) {
      Checks.require(
          count >= 2 && count <= FoldRule.MOST, "--folds", "from 2 to " + FoldRule.MOST, count);
    }
    return new FoldOptions(
        Objects.requireNonNullElse(count, 0),
        column,
        select == null
            ? Selection.BEST
            : Selection.named(Checks.choice(select, "--select", Selection.words())));
  }
}
