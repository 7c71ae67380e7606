package rpdg.job.gate;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.io.Serializable;

/**
 * How a feature or a label is spread over the rows. For a level, the mean is its share of them.
 *
 * @param kurtosis tells how much {@code sd} varies by chance
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record ValueFigures(double mean, double sd, double kurtosis) {
  /** A table has many columns, so each must differ by this many standard errors. */
  private static final double CHANCE = 4;

  /** That of a normal distribution, which is assumed at the least. */
  private static final double NORMAL = 3;

  /**
   * Whether the other's deviation differs from this one by more than a factor, and than chance.
   *
   * @param rows the product of the two row counts over their sum
   */
  boolean spreadDiffers(ValueFigures other, double factor, double rows) {
    double chance = CHANCE * Math.sqrt((Math.max(NORMAL, kurtosis) - 1) / (4 * rows));
    return sd > 0 && Math.abs(Math.log(other.sd / sd)) > Math.max(Math.log(factor), chance);
  }

  /** Like {@link #spreadDiffers}, but a few extreme values of the other are chance too. */
  boolean scaleDiffers(ValueFigures other, double factor, double rows) {
    return new ValueFigures(mean, sd, Math.max(kurtosis, other.kurtosis))
        .spreadDiffers(other, factor, rows);
  }

  /** Whether the other's mean lies further off than so many deviations, and than chance. */
  boolean meanDiffers(ValueFigures other, double deviations, double rows) {
    return sd > 0
        && Math.abs(other.mean - mean) > sd * Math.max(deviations, CHANCE / Math.sqrt(rows));
  }

  /** Central moments, joined by Pébay's formulas, which lose no digits far from zero. */
  static final class CentralMoments implements Serializable {
    private static final long serialVersionUID = 1;
    private double count;
    private double mean;
    private double m2;
    private double m3;
    private double m4;

    void add(double value) {
      join(1, value, 0, 0, 0);
    }

    void merge(CentralMoments other) {
      join(other.count, other.mean, other.m2, other.m3, other.m4);
    }

    private void join(double rows, double centre, double n2, double n3, double n4) {
      if (rows == 0) {
        return;
      }
      double b = rows / (count + rows);
      double a = 1 - b;
      double d = centre - mean;
      double between = d * d * count * b;
      m4 +=
          n4
              + between * d * d * (a * a - a * b + b * b)
              + 6 * d * d * (a * a * n2 + b * b * m2)
              + 4 * d * (a * n3 - b * m3);
      m3 += n3 + between * d * (a - b) + 3 * d * (a * n2 - b * m2);
      m2 += n2 + between;
      mean += d * b;
      count += rows;
    }

    /** Takes the rows that were not added for zeros. */
    ValueFigures over(long rows) {
      join((double) rows - count, 0, 0, 0, 0);
      double kurtosis = count * m4 / (m2 * m2);
      return new ValueFigures(
          mean, Math.sqrt(m2 / count), Double.isFinite(kurtosis) ? kurtosis : 0);
    }
  }
}
