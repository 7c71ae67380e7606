package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.CellRow;
import rpdg.job.features.PlainCells;
import rpdg.job.features.RowValues;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.Membership;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.spark.SpreadEffects;
import rpdg.terms.cell.Variable;

/** How a row's mean responds to a change in one of its plain cells. */
final class MeanResponse implements Serializable {
  private static final long serialVersionUID = 1;

  /** A step as a share of the number, which suits a logarithm and leaves an error of its square. */
  private static final double STEP = 1e-4;

  /** Its limits as shares of the column's range, for numbers that are near 0 or far from it. */
  private static final double LEAST_STEP = 1e-9;

  private static final double GREATEST_STEP = 1e-5;

  /** For each three neighbours among five points, the weights that give the slope at the third. */
  private static final double[][] STENCILS = {{0.5, -2, 1.5}, {-0.5, 0, 0.5}, {-1.5, 2, -0.5}};

  private static final int MIDDLE = 2;

  private final TrainedModel model;
  private final MeanLink link;
  private final RowValues values;

  /** A mean or a change in one, and its gradient in the coefficients. */
  record Response(double value, Combination gradient) {
    Response minus(Response other) {
      return new Response(value - other.value, gradient.plus(-1, other.gradient));
    }
  }

  /**
   * A row under the model.
   *
   * @param features with a 1 for the intercept
   * @param rest what the offset and the entities add to the margin
   */
  private record Encoding(double margin, Combination features, double rest) {}

  /** Takes the variables of the cells. */
  MeanResponse(TrainedModel model, List<Variable> variables) {
    this.model = model;
    link = model.loss().glm().map(Glm::link).orElse(PowerLink.IDENTITY);
    values = model.preparation().reader(PlainCells.readers(model.preparation(), variables), false);
  }

  /** The row keeps its entities, which may have slopes on the cell that is changed. */
  private Encoding with(CellRow row, int position, Object cell) {
    @Nullable Object[] cells = row.cells().clone();
    cells[position] = cell;
    Vector features = values.features(cells);
    Membership given = row.encoded().membership;
    Membership entities = new Membership(given.levels, values.membership(cells).slopes);
    for (int term = 0; term < given.levels.length; term++) {
      if (model.entities().stores().get(term) instanceof SpreadEffects) {
        entities = entities.join(term, given.joined(term));
      }
    }
    double offset = values.offset(cells);
    return new Encoding(
        model.margins(features, offset, entities)[0],
        MixedRows.of(model, features).plus(1, Combination.of(model.coefficients().width())),
        offset + model.entities().sum(entities, features));
  }

  /** The mean at each of some levels. */
  List<Response> byLevel(CellRow row, int position, List<String> levels) {
    return levels.stream()
        .map(level -> with(row, position, level))
        .map(
            at ->
                new Response(
                    link.mean(at.margin),
                    Combination.NONE.plus(link.derivative(at.margin), at.features)))
        .toList();
  }

  /**
   * The mean's derivative in a number. Only the features are differenced, so a straight line's is
   * exact. Of the backward, central and forward differences that stay within the column's range,
   * the one with the least bend is taken, which avoids a jump or a kink.
   */
  Response slope(CellRow row, int position, double least, double greatest) {
    double x = (Double) Objects.requireNonNull(row.cells()[position]);
    double range = greatest > least ? greatest - least : Math.max(1, Math.abs(x));
    double wanted =
        Math.max(LEAST_STEP * range, Math.min(STEP * Math.abs(x), GREATEST_STEP * range));
    // A power of 2 is added without rounding.
    double step = Math.max(Math.ulp(x), Math.scalb(1.0, Math.getExponent(wanted)));
    Encoding own = with(row, position, x);
    @Nullable Encoding[] points = new Encoding[2 * MIDDLE + 1];
    for (int at = 0; at < points.length; at++) {
      double moved = x + (at - MIDDLE) * step;
      boolean inside = greatest == least || (moved >= least && moved <= greatest);
      points[at] = at == MIDDLE ? own : inside ? defined(row, position, moved) : null;
    }
    int first =
        IntStream.of(1, 0, 2)
            .boxed()
            .min(
                Comparator.comparingDouble(
                    from -> bend(points[from], points[from + 1], points[from + 2])))
            .orElseThrow();
    Combination change = Combination.NONE;
    double rise = 0;
    for (int at = 0; at < STENCILS[first].length; at++) {
      Encoding point = points[first + at];
      if (point == null) {
        return new Response(Double.NaN, Combination.NONE);
      }
      double weight = STENCILS[first][at] / step;
      change = change.plus(weight, point.features.plus(-1, own.features));
      rise += weight * (point.rest - own.rest);
    }
    rise += change.times(model.coefficients(), 0);
    double derivative = link.derivative(own.margin);
    return new Response(
        derivative * rise,
        Combination.NONE.plus(derivative, change).plus(curvature(own.margin) * rise, own.features));
  }

  /** Null where some arithmetic has no value. */
  private @Nullable Encoding defined(CellRow row, int position, double value) {
    try {
      return with(row, position, value);
    } catch (BadInputException outOfItsDomain) {
      return null;
    }
  }

  private static double bend(@Nullable Encoding a, @Nullable Encoding b, @Nullable Encoding c) {
    return a == null || b == null || c == null
        ? Double.POSITIVE_INFINITY
        : Math.abs(a.margin - 2 * b.margin + c.margin);
  }

  /** The mean's second derivative in the margin. */
  private double curvature(double margin) {
    if (link instanceof PowerLink by && by.power() != 0) {
      return by.power() == 1 ? 0 : (1 / by.power() - 1) * link.derivative(margin) / margin;
    }
    return (link.derivative(margin + GREATEST_STEP) - link.derivative(margin - GREATEST_STEP))
        / (2 * GREATEST_STEP);
  }
}
