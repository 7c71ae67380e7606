package rpdg.job.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import rpdg.job.features.ColumnKind;
import rpdg.job.features.ColumnKind.Use;
import rpdg.job.features.LabelKind;
import rpdg.job.features.TableOutline;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.terms.cell.Words;

/** Decides what the user has not. Every choice is an option that the user could have given. */
public final class Chooser {
  private static final int FOLDS = 5;

  private final Options given;

  /** Takes what the user has said. */
  public Chooser(Options given) {
    this.given = given;
  }

  /** Stand-ins under which the user's other options can be checked before any row is read. */
  public List<Decision> provisional() {
    List<Decision> choices = new ArrayList<>();
    if (!given("loss") && given("exposure")) {
      choices.add(new Decision("loss", "poisson", ""));
    }
    folds(FOLDS, choices);
    return choices;
  }

  /** The number that marks gaps, if there is one. The table must then be looked at again. */
  public List<Decision> gaps(TableOutline table) {
    String reason = "that number repeats far below all others, as a mark for gaps does";
    return table.sentinel().stream()
        .filter(number -> !given("missing"))
        .mapToObj(number -> new Decision("missing", Long.toString(number), reason))
        .toList();
  }

  /** All other choices, which replace the provisional ones. */
  public List<Decision> choose(TableOutline table) {
    List<Decision> choices = new ArrayList<>();
    if (!given("loss")) {
      choices.add(loss("the label " + Words.quote(table.labelName()) + " ", table.label()));
    }
    if (table.unlabelled() > 0 && !given("skip-unlabelled")) {
      String reason = "the label is missing in " + Words.count(table.unlabelled(), "row");
      choices.add(new Decision("skip-unlabelled", "", reason));
    }
    columns(table, choices);
    List<ColumnKind> levelled =
        table.columns().stream()
            .filter(column -> Set.of(Use.LEVELS, Use.CODES, Use.WORDS).contains(column.use()))
            .toList();
    boolean stated = given("categorical") || table.stated().levels();
    if (!given("min-count") && (stated || levelled.stream().anyMatch(ColumnKind::singles))) {
      choices.add(
          new Decision("min-count", "2", "a level or a word of one row can only be memorised"));
    }
    boolean unitless =
        stated || table.stated().unitless() || !levelled.isEmpty() || count(table, Use.DATES) > 0;
    if (unitless
        && !given(
            "unscaled-levels",
            "no-standardization",
            "group-lasso",
            "reg-param",
            "standard-errors",
            "cluster")) {
      choices.add(
          new Decision(
              "unscaled-levels",
              "",
              "the penalty should shrink rare levels more than common ones"));
    }
    folds((int) Math.max(2, Math.min(FOLDS, table.rows())), choices);
    return choices;
  }

  /**
   * Whether terms may be searched for. Standard errors do not hold after a search, and the other
   * options speak of the features as they are, or of a fit in which smoothness cannot be estimated.
   */
  public boolean searches() {
    return !given("standard-errors", "cluster", "interaction", "by", "warm-start", "earlier-terms")
        && !given("lower-bound", "upper-bound", "penalty-factor", "baseline", "no-intercept")
        && !given("group-lasso")
        && given.get(ModelEntries.ELASTIC_NET_PARAM) == 0
        && !given.differsFromDefault(SolverEntries.SCHEDULE);
  }

  /** Whether the search may choose the penalty, which it does on standardized features. */
  public boolean penalises() {
    return !given("reg-param", "path", "select", "no-standardization");
  }

  /**
   * Whether the search may change the link. A penalty is on the scale of the loss that it was meant
   * for.
   */
  public boolean relinks() {
    return !given("loss", "link", "link-power", "reg-param");
  }

  private Decision loss(String label, LabelKind kind) {
    if (given("exposure")) {
      return kind.whole()
          ? new Decision("loss", "poisson", label + "holds whole numbers, and has an exposure")
          : new Decision("loss", "tweedie", label + "holds amounts, and has an exposure");
    } else if (given("positive-label", "class-weight")) {
      return new Decision("loss", "logistic", "the other options speak of classes");
    }
    String loss =
        switch (kind.guess()) {
          case CLASSES -> "logistic";
          case COUNTS -> "poisson";
          case AMOUNTS -> "squared";
        };
    return new Decision("loss", loss, label + kind.evidence());
  }

  private void columns(TableOutline table, List<Decision> choices) {
    // Serial numbers that are all there is to predict from are meant as a feature.
    boolean others = count(table, Use.IDENTIFIER) + count(table, Use.SERIAL) < table.features();
    for (ColumnKind column : table.columns()) {
      String option =
          switch (column.use()) {
            case NUMBERS, LEVELS -> null;
            case CODES -> "categorical";
            case WORDS -> "text";
            case DATES -> "calendar";
            case IDENTIFIER -> given("features") ? null : "ignore";
            case SERIAL -> given("features") || !others ? null : "ignore";
          };
      if (column.strays() && column.use() != Use.CODES) {
        choices.add(numeric(column));
      }
      if (option != null && !table.stated().fixed().contains(column.name())) {
        choices.add(new Decision(option, column.reference(), column.reason()));
      }
    }
  }

  /** Takes the cells that stray from a column's numbers or dates for gaps. */
  public static Decision numeric(ColumnKind column) {
    String reason =
        "the column %s holds numbers or dates, but for some cells that can only be taken for gaps"
            .formatted(Words.quote(column.name()));
    return new Decision("numeric", column.reference(), reason);
  }

  /** Standard errors are those of a fit without a penalty. */
  private void folds(int count, List<Decision> choices) {
    boolean settled =
        given.get(ModelEntries.STRENGTHS).length == 1 || given("standard-errors", "cluster");
    if (!given("folds", "fold-column") && !settled) {
      String reason = "the penalty is best chosen by the error on held-out rows";
      choices.add(new Decision("folds", Integer.toString(count), reason));
    }
  }

  private static long count(TableOutline table, Use use) {
    return table.columns().stream().filter(column -> column.use() == use).count();
  }

  private boolean given(String... anyOf) {
    return Stream.of(anyOf).anyMatch(given.names()::contains);
  }
}
