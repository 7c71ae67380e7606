package rpdg.terms.curve;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import rpdg.terms.sql.Sql;

/**
 * The scale on which a curve is smooth: {@code asinh((x - centre) / unit)}, which is straight near
 * the centre and logarithmic far from it. With the unit 0 it is x itself.
 */
public record Warp(double centre, double unit) implements Serializable {
  static final Warp NONE = new Warp(0, 0);

  /** Values whose middle four fifths span this share of their range are left as they are. */
  private static final double EVEN = 0.25;

  private static final int QUANTILES = 100;
  private static final int HALVINGS = 12;

  /** Johnson's transformation: the one under which some values are most like normal ones. */
  static Warp of(ValueCounts values) {
    double bulk = values.quantile(0.9) - values.quantile(0.1);
    if (bulk == 0 || bulk >= EVEN * (values.quantile(1) - values.quantile(0))) {
      return NONE;
    }
    double[] shares =
        IntStream.range(0, QUANTILES).mapToDouble(i -> (i + 0.5) / QUANTILES).toArray();
    double[] quantiles = Arrays.stream(shares).map(values::quantile).toArray();
    double[] normal = Arrays.stream(shares).map(share -> Erf.erfInv(2 * share - 1)).toArray();
    Warp best = NONE;
    double likeness = 0;
    for (double share : new double[] {0.5, 0.25, 0.75, 0.1, 0.9, 0.005, 0.995}) {
      for (int halvings = 0; halvings <= HALVINGS; halvings++) {
        Warp warp = new Warp(values.quantile(share), Math.scalb(bulk, -halvings));
        double[] warped = Arrays.stream(quantiles).map(warp::apply).toArray();
        double correlation = new PearsonsCorrelation().correlation(warped, normal);
        if (correlation > likeness) {
          best = warp;
          likeness = correlation;
        }
      }
    }
    return best;
  }

  double apply(double x) {
    if (unit == 0) {
      return x;
    }
    double z = Math.min(1e150, Math.abs((x - centre) / unit));
    return Math.copySign(Math.log(z + Math.sqrt(z * z + 1)), x - centre);
  }

  String sql(String x) {
    return unit == 0
        ? x
        : "asinh((%s - %s) / %s)".formatted(x, Sql.number(centre), Sql.number(unit));
  }
}
