package rpdg.problem.loss;

/** Finds where a convex loss has a given slope, for conjugates without a closed form. */
final class SlopeInverse {
  private static final int MOST_STEPS = 200;

  private SlopeInverse() {}

  /** The conjugate, at a slope that the loss takes. */
  static double conjugate(Loss loss, double slope, double label) {
    if (slope == 0) {
      return 0;
    }
    double margin = margin(loss, slope, label);
    return slope * margin - loss.value(margin, label);
  }

  /** Newton's method, bisecting whenever that would leave the bracket. */
  static double margin(Loss loss, double slope, double label) {
    double margin = loss.constantMargin(label);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double reach = 1;
    for (int i = 0; i < MOST_STEPS; i++) {
      double here = loss.slope(margin, label);
      if (here > slope) {
        high = margin;
      } else {
        low = margin;
      }
      // A slope that fades without changing its sign is nearer to a line in its logarithm.
      double excess = loss.outward(label) == 0 ? here - slope : here * Math.log(here / slope);
      double step = here == slope ? 0 : -excess / loss.curvature(margin, label);
      if (Math.abs(step) < 1e-9) {
        return margin + step;
      }
      reach *= 2;
      double next = margin + Math.max(-reach, Math.min(reach, step));
      margin = next > low && next < high ? next : (low + high) / 2;
    }
    return margin;
  }
}
