package rpdg.linear.gathered;

import java.util.Arrays;

/**
 * The slopes u of a {@link SmoothAscent}, and the move that is best for one group of rows. If those
 * have the margins z now, their new slopes are the loss's at the margins m that solve
 *
 * <pre>m_a = z_a - sum over b of stiffness_ab weight_b (slope(m_b) - u_b)</pre>
 *
 * <p>Newton's method finds m. A step of r curvature ranges is shortened by {@code log(1 + r) / r},
 * as Sun and Tran-Dinh do for losses whose curvature changes no faster than an exponential.
 */
final class GroupSlopes {
  /** The share of the first residual, or of the curvature's range, that a move may leave. */
  private static final double FORCING = 0.1;

  private static final int MAX_STEPS = 50;

  private final DualRows rows;
  private final SmoothRows losses;
  private final int outputs;

  // For each row and output: u, and the m that it came from.
  private final double[] slopes;
  private final double[] lastMargins;

  // For each row of the present group, and each output.
  private final double[][] z;
  private final double[][] m;
  private final double[][] slopesAtM;
  private final double[][] q;
  private final double[][] residual;

  GroupSlopes(DualRows rows, SmoothRows losses) {
    this.rows = rows;
    this.losses = losses;
    this.outputs = losses.outputs();
    this.slopes = new double[rows.firstEquals().length * outputs];
    this.lastMargins = new double[slopes.length];
    this.z = new double[RowGroup.MOST_ROWS][outputs];
    this.m = new double[RowGroup.MOST_ROWS][outputs];
    this.slopesAtM = new double[RowGroup.MOST_ROWS][outputs];
    this.q = new double[RowGroup.MOST_ROWS][outputs];
    this.residual = new double[RowGroup.MOST_ROWS][outputs];
    for (int i : losses.members()) {
      double[] margins = losses.margins(i);
      losses.derivatives(i, margins, slopesAtM[0], q[0]);
      System.arraycopy(margins, 0, lastMargins, i * outputs, outputs);
      System.arraycopy(slopesAtM[0], 0, slopes, i * outputs, outputs);
    }
  }

  /** Moves a row's slopes to 0. */
  void clear(int row) {
    Arrays.fill(slopesAtM[0], 0);
    setSlopes(row, slopesAtM[0]);
  }

  /**
   * Returns about what the group adds to the gap, since the certificate takes the slopes that the
   * margins give and not u: their excess costs through the ridge, and through the intercept. Unless
   * that is negligible, the group then moves.
   */
  double move(RowGroup group, double negligible) {
    int[] members = group.rows();
    for (int a = 0; a < members.length; a++) {
      rows.marginChanges(members[a], z[a]);
      for (int k = 0; k < outputs; k++) {
        z[a][k] += losses.margin(members[a], k);
        m[a][k] = z[a][k];
      }
    }
    double size = evaluate(group);
    double gap = 0;
    double lag = 0;
    for (int a = 0; a < members.length; a++) {
      for (int k = 0, at = members[a] * outputs; k < outputs; k++, at++) {
        double ahead = z[a][k] - lastMargins[at];
        double excess = slopesAtM[a][k] - slopes[at];
        gap += losses.weight(members[a]) * (Math.abs(excess * ahead) - excess * residual[a][k]) / 2;
        lag = Math.max(lag, Math.abs(ahead));
      }
    }
    if (gap <= negligible) {
      return gap;
    }
    // Of the two starts at hand, the last m has the residual z - m.
    if (!(size <= lag)) {
      for (int a = 0; a < members.length; a++) {
        System.arraycopy(lastMargins, members[a] * outputs, m[a], 0, outputs);
      }
      size = evaluate(group);
    }
    if (solve(group, size)) {
      for (int a = 0; a < members.length; a++) {
        System.arraycopy(m[a], 0, lastMargins, members[a] * outputs, outputs);
        setSlopes(members[a], slopesAtM[a]);
      }
    }
    return gap;
  }

  /** Uses up the new slopes. */
  private void setSlopes(int row, double[] to) {
    for (int k = 0, at = row * outputs; k < outputs; k++, at++) {
      double change = to[k] - slopes[at];
      slopes[at] = to[k];
      to[k] = losses.weight(row) * change;
    }
    rows.add(row, to);
  }

  /** Sets the derivatives and the residuals at m, and returns the greatest residual. */
  private double evaluate(RowGroup group) {
    int[] members = group.rows();
    for (int a = 0; a < members.length; a++) {
      losses.derivatives(members[a], m[a], slopesAtM[a], q[a]);
    }
    double size = 0;
    for (int a = 0; a < members.length; a++) {
      for (int k = 0; k < outputs; k++) {
        double entry = z[a][k] - m[a][k];
        for (int b = 0; b < members.length; b++) {
          entry -= coupling(group, a, b) * (slopesAtM[b][k] - slopes[members[b] * outputs + k]);
        }
        residual[a][k] = entry;
        size = Math.max(size, Math.abs(entry));
      }
    }
    return size;
  }

  private double coupling(RowGroup group, int a, int b) {
    return (group.stiffness(a, b) + rows.interceptStiffness()) * losses.weight(group.rows()[b]);
  }

  private double[][] couplings(RowGroup group) {
    double[][] all = new double[group.rows().length][group.rows().length];
    for (int a = 0; a < all.length; a++) {
      for (int b = 0; b < all.length; b++) {
        all[a][b] = coupling(group, a, b);
      }
    }
    return all;
  }

  /** Takes the residual's size at the first m, and tells whether a good enough m was found. */
  private boolean solve(RowGroup group, double first) {
    int count = group.rows().length;
    double enough = FORCING * Math.min(first, losses.range());
    double size = first;
    for (int step = 0; step < MAX_STEPS && size > enough; step++) {
      if (count == 1) {
        NewtonSystem.solve(coupling(group, 0, 0), q[0], residual[0]);
      } else {
        NewtonSystem.solve(couplings(group), q, residual);
      }
      double reach = 0;
      for (int a = 0; a < count; a++) {
        for (double entry : residual[a]) {
          reach = Math.max(reach, Math.abs(entry) / losses.range());
        }
      }
      double length = reach > FORCING ? Math.log(1 + reach) / reach : 1;
      for (int a = 0; a < count; a++) {
        for (int k = 0; k < outputs; k++) {
          m[a][k] += length * residual[a][k];
        }
      }
      size = evaluate(group);
    }
    return size <= enough;
  }
}
