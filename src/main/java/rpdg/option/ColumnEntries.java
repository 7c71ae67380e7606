package rpdg.option;

import static rpdg.option.Domain.atLeast;
import static rpdg.option.Domain.range;
import static rpdg.option.Draft.integer;
import static rpdg.option.Draft.text;
import static rpdg.option.Draft.texts;
import static rpdg.option.Draft.toggle;
import static rpdg.option.Host.COMPARE;
import static rpdg.option.Host.EVALUATE;
import static rpdg.option.Host.RETRAIN;
import static rpdg.option.Host.TRAIN;
import static rpdg.option.Option.Trait.RECORDED;
import static rpdg.option.Option.Trait.TRANSLATED;

import java.util.Set;

/** What each column is for, and which features it becomes. */
public final class ColumnEntries {

  static final Topic ROLES =
      new Topic(
          "Columns",
          "Each flag takes a column by its name, its position from 1, `first` or `last`.",
          TRAIN,
          RETRAIN,
          COMPARE);

  public static final Option<Boolean> AUTO =
      ROLES.add(
          toggle("auto").onlyFor(TRAIN, RETRAIN),
          "Choose what is not given: the loss, the columns' uses, curves, interactions and the penalty.");

  public static final Option<String> LABEL =
      ROLES.add(
          text("label", "COLUMN").orElse("label").paramNamed("labelCol").is(RECORDED, TRANSLATED),
          "What to predict. The flag also takes a position from 1, or `last`.");

  public static final Option<String> WEIGHT =
      ROLES.add(
          text("weight", "COLUMN").paramNamed("weightCol").is(TRANSLATED),
          "Row weights. A row of weight 0 is as if absent.");

  public static final Option<String> EXPOSURE =
      ROLES.add(
          text("exposure", "COLUMN"),
          "Time or amount at risk, under a log link. The mean and the variance grow in proportion to it.");

  public static final Option<String> OFFSET =
      ROLES.add(
          text("offset", "COLUMN").excludes(EXPOSURE).paramNamed("offsetCol").is(TRANSLATED),
          "Added to each row's margin, in training and in prediction.");

  public static final Option<String[]> FEATURES =
      ROLES.add(
          texts("features", "A,B"), "The feature columns; by default all others but identifiers.");

  public static final Option<String[]> IGNORE =
      ROLES.add(texts("ignore", "A,B"), "Columns to leave out.");

  public static final Option<String[]> CATEGORICAL =
      ROLES.add(
          texts("categorical", "A,B"),
          "Columns whose every value is a level, also numbers and dates.");

  public static final Option<String[]> NUMERIC =
      ROLES.add(
          texts("numeric", "A,B"),
          "Columns of numbers or dates, in which any other cell is missing.");

  public static final Option<String> POSITIVE_LABEL =
      ROLES.add(
          text("positive-label", "LABEL"),
          "The positive class of two; by default the one that sorts last.");

  public static final Option<Boolean> SKIP_UNLABELLED =
      ROLES.add(
          toggle("skip-unlabelled").onlyFor(TRAIN, RETRAIN, COMPARE, EVALUATE),
          "Leave out rows without a label, which are otherwise an error.");

  public static final Option<String> FEATURES_COL =
      ROLES.add(
          text("featuresCol", "").orElse("features").paramOnly(), "The column of feature vectors.");

  public static final Option<String> PREDICTION_COL =
      ROLES.add(
          text("predictionCol", "").orElse("prediction").paramOnly(),
          "The column that the model adds.");

  static final Topic TERMS = new Topic("Terms", "", TRAIN, RETRAIN, COMPARE);

  public static final Option<String[]> TEXT =
      TERMS.add(texts("text", "A,B"), "Columns of free text, with a feature for each word.");

  public static final Option<String[]> CALENDAR =
      TERMS.add(
          texts("calendar", "A,B"), "Dates that also get levels for month, weekday and hour.");

  public static final Option<String[]> SPLINE =
      TERMS.add(
          texts("spline", "A,B"),
          "Numbers or dates whose effect is a cubic spline, flat beyond the training range.");

  public static final Option<String[]> INTERACTION =
      TERMS.add(
          texts("interaction", "A:B"), "Adds the products that occur of A's features and B's.");

  public static final Option<String> FORMULA =
      TERMS.add(
          text("formula", "FORMULA").excludes(LABEL, OFFSET, FEATURES, INTERACTION),
          "The label and the terms in R's notation, such as `y ~ log(x) + a*b`.");
  public static final Option<Integer> KNOTS =
      TERMS.add(
          integer("knots").orElse(5).in(range(0, 100)).needs(SPLINE, FORMULA),
          "A spline's inner knots, at its column's quantiles.");
  public static final Option<Integer> MIN_COUNT =
      TERMS.add(
          integer("min-count").orElse(1).in(atLeast(1)),
          "Levels with fewer rows are pooled as `(other)`, and words with fewer are dropped.");

  public static final Option<Integer> MAX_TERM_FEATURES =
      TERMS.add(
          integer("max-term-features").orElse(1_000_000).in(atLeast(1)),
          "The limit on a column's words and on a cross's products.");

  /**
   * No flag sets it. As in the checkpoints of 1.x, crosses have empty cells and gaps no feature.
   */
  public static final Option<Boolean> EARLIER_TERMS =
      toggle("earlier-terms").complete(Set.of(), "");

  private ColumnEntries() {}
}
