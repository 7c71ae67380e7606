package rpdg.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.problem.penalty.SparseQuadratic.PenaltyRow;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.Words;
import rpdg.terms.curve.CurveForm;
import rpdg.terms.curve.Piecewise;

/**
 * The penalties of a design's smooths, whose strengths a fit estimates. With each range taken as 1,
 * a curve's is the integral of {@code f''^2}, and a surface's the thin plate's {@code f_xx^2 + 2
 * f_xz^2 + f_zz^2}. Curves that depart from another term have {@code f''^2 + 2 f'^2} and one
 * strength for all levels, so that a level of few rows keeps to that term.
 */
public final class Roughness {
  /** Estimating the strengths, and proving the fit, take a dense matrix over these features. */
  private static final int MOST_FEATURES = 2000;

  /** A smaller pivot than this share of its diagonal is rounding. */
  private static final double SINGULAR = 1e-14;

  private Roughness() {}

  /** Refuses more features than a fit can take. */
  public static List<ParameterBlock> of(Design design) {
    List<ParameterBlock> blocks = new ArrayList<>();
    for (int at = 0; at < design.terms().size(); at++) {
      Term term = design.terms().get(at);
      List<Design> sides = term instanceof CrossTerm cross ? cross.sides() : List.of();
      List<SmoothTerm> curves =
          Stream.concat(Stream.of(term), sides.stream().map(side -> side.terms().get(0)))
              .filter(SmoothTerm.class::isInstance)
              .map(SmoothTerm.class::cast)
              .toList();
      if (!curves.isEmpty()) {
        Design by = sides.size() > curves.size() ? sides.get(curves.size()) : null;
        blocks.addAll(blocks(curves, by, design.slice(at)));
      }
    }
    requireFew(
        blocks.stream().mapToInt(block -> block.features().length).sum(), "The smooths have");
    return blocks;
  }

  static void requireFew(double features, String subject) {
    if (features > MOST_FEATURES) {
      throw new BadInputException(
          "%s %s, and a model's smooths may have %s. Lower k, or pool rare levels with --min-count."
              .formatted(
                  subject,
                  Words.count((long) features, "feature"),
                  Words.number(MOST_FEATURES, 10)));
    }
  }

  /** In a cross the level varies fastest. */
  private static List<ParameterBlock> blocks(
      List<SmoothTerm> curves, @Nullable Design by, Slice features) {
    SmoothTerm first = curves.get(0);
    SparseQuadratic one = root(matrix(curves), first);
    int sign = first.form().sign();
    int levels = by == null ? 1 : by.width();
    if (by == null || first.form() == CurveForm.DEPARTURE) {
      List<PenaltyRow> rows = new ArrayList<>();
      IntStream.range(0, levels)
          .forEach(l -> rows.addAll(one.renumbered(j -> j * levels + l).rows()));
      int[] all = features.features().toArray();
      return List.of(ParameterBlock.smooth(first.name(), all, new SparseQuadratic(rows), sign));
    }
    return IntStream.range(0, levels)
        .mapToObj(
            level ->
                ParameterBlock.smooth(
                    first.name() + ":" + by.feature(level),
                    features
                        .features()
                        .filter(j -> (j - features.start()) % levels == level)
                        .toArray(),
                    one,
                    sign))
        .toList();
  }

  private static double[][] matrix(List<SmoothTerm> curves) {
    Piecewise x = curves.get(0).features();
    // One curve departs as a surface would whose other side is a single function.
    double departs = curves.get(0).form() == CurveForm.DEPARTURE ? 1 : 0;
    double[][][] ofZ = {{{1}}, {{departs}}, {{0}}};
    if (curves.size() > 1) {
      Arrays.setAll(ofZ, curves.get(1).features()::products);
    }
    int width = ofZ[0].length;
    int size = curves.get(0).width() * width;
    double[][] sum = new double[size][size];
    for (int d = 0; d <= 2; d++) {
      double[][] ofX = x.products(d);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          sum[i][j] +=
              (d == 1 ? 2 : 1) * ofX[i / width][j / width] * ofZ[2 - d][i % width][j % width];
        }
      }
    }
    return sum;
  }

  /**
   * The rows of Cholesky's factor, which overwrites the matrix. A free curve's line has no
   * roughness, and nor has the one way in which a monotone curve's steps add up to a line.
   */
  private static SparseQuadratic root(double[][] matrix, SmoothTerm curve) {
    int size = matrix.length;
    int first = curve.form().hasLine(curve.axis()) ? 1 : 0;
    double[] diagonal = IntStream.range(0, size).mapToDouble(i -> matrix[i][i]).toArray();
    List<PenaltyRow> rows = new ArrayList<>();
    for (int i = first; i < size - Math.abs(curve.form().sign()); i++) {
      double[] row = matrix[i];
      if (row[i] > SINGULAR * diagonal[i]) {
        int[] indices = IntStream.range(i, size).filter(j -> row[j] != 0).toArray();
        double[] entries = Vectors.times(1 / Math.sqrt(row[i]), Vectors.gather(row, indices));
        for (int a = 1; a < indices.length; a++) {
          for (int b = a; b < indices.length; b++) {
            matrix[indices[a]][indices[b]] -= entries[a] * entries[b];
          }
        }
        rows.add(new PenaltyRow(indices, entries));
      }
    }
    return new SparseQuadratic(rows);
  }
}
