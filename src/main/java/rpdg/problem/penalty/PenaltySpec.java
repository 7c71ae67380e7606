package rpdg.problem.penalty;

import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;
import rpdg.problem.Coefficients;

/**
 * The elastic net {@code sum_j f_j (l1 c_j |b_j| + l2 / 2 (c_j (b_j - prior_j))^2)}.
 *
 * @param scaling what c_j is
 * @param factors f_j for each column of the data; all 1 when null
 * @param prior the model that the L2 term pulls towards; zero when null
 * @param form the penalty that takes these weights, which need not be the elastic net itself
 * @param blocks features that have another penalty, and so the factor 0 in this one
 */
public record PenaltySpec(
    double l1,
    double l2,
    Scaling scaling,
    double @Nullable [] factors,
    @Nullable Coefficients prior,
    PenaltyForm form,
    List<ParameterBlock> blocks) {
  public PenaltySpec(
      double l1,
      double l2,
      Scaling scaling,
      double @Nullable [] factors,
      @Nullable Coefficients prior) {
    this(l1, l2, scaling, factors, prior, PenaltyForm.ELASTIC_NET, List.of());
  }

  /** The scale c_j of a column. */
  public enum Scaling {
    /** 1. */
    NONE,
    /** The unbiased weighted standard deviation. */
    SAMPLE,
    /** The standard deviation with the sum of weights as divisor, as in MLlib's normal solver. */
    POPULATION
  }

  public static PenaltySpec elasticNet(double strength, double l1Share, Scaling scaling) {
    return new PenaltySpec(strength * l1Share, strength * (1 - l1Share), scaling, null, null);
  }

  public PenaltySpec withForm(PenaltyForm other) {
    return new PenaltySpec(l1, l2, scaling, factors, prior, other, blocks);
  }

  public PenaltySpec withBlocks(List<ParameterBlock> others) {
    return new PenaltySpec(l1, l2, scaling, factors, prior, form, others);
  }

  /** The blocks whose strengths a fit chooses. */
  public List<ParameterBlock> estimated() {
    return blocks.stream().filter(ParameterBlock::estimated).toList();
  }

  /** The same penalty, with a strength for each of the {@link #estimated} blocks. */
  public PenaltySpec at(double[] strengths) {
    PrimitiveIterator.OfDouble next = Arrays.stream(strengths).iterator();
    return withBlocks(
        blocks.stream()
            .map(block -> block.estimated() ? block.at(next.nextDouble()) : block)
            .toList());
  }

  public double factor(int column) {
    for (ParameterBlock block : blocks) {
      if (block.has(column)) {
        return 0;
      }
    }
    return factors == null ? 1 : factors[column];
  }
}
