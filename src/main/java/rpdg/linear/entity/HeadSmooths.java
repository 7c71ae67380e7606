package rpdg.linear.entity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.linear.smooth.SmoothFit;
import rpdg.linear.strength.Dispersion;
import rpdg.linear.strength.LikeliestStrengths;
import rpdg.linear.strength.WorkingQuadratic;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.solver.Saved;

/**
 * The smooths among a head's features. Their strengths are chosen on the head's reduced Hessian.
 */
final class HeadSmooths {
  /**
   * Strengths that have no more than this to gain in log-likelihood stay as they are. It doubles
   * with each change, so that a likelihood that is flat cannot keep a fit from ending.
   */
  private static final double SETTLED = 1e-4;

  private final Coordinates coordinates;
  private final List<ParameterBlock> blocks;
  private final List<SparseQuadratic> roughness;
  private final BitSet places = new BitSet();

  /** On the scale of the sum of the rows' losses. */
  @Saved private double[] strengths;

  @Saved private double[] freedom;
  @Saved private int changes;

  HeadSmooths(Coordinates coordinates) {
    this.coordinates = coordinates;
    blocks = coordinates.model().penalty().estimated();
    roughness = blocks.stream().map(block -> coordinates.quadratic(block, 0)).toList();
    blocks.stream().flatMapToInt(coordinates::indices).forEach(places::set);
    strengths = new double[blocks.size()];
    freedom = strengths;
  }

  boolean any() {
    return !blocks.isEmpty();
  }

  boolean has(int place) {
    return places.get(place);
  }

  SparseQuadratic penalty() {
    return new SparseQuadratic(
        IntStream.range(0, strengths.length)
            .boxed()
            .flatMap(k -> roughness.get(k).times(strengths[k]).rows().stream())
            .toList());
  }

  /** The objective near a point, in the places that are estimated. */
  WorkingQuadratic quadratic(HeadModel head, ReducedSystem system, boolean[] held, double[] tilt) {
    double[] x = system.point.x();
    int[] free = head.estimated(held, x).sorted().toArray();
    double[] whole = head.plusGivenHessian(system.hessian);
    double[] hessian = new double[free.length * free.length];
    Arrays.setAll(
        hessian, at -> whole[free[at / free.length] * head.size() + free[at % free.length]]);
    return new WorkingQuadratic(
        hessian,
        Vectors.gather(head.plusGivenGradient(Vectors.plus(system.gradient, 1, tilt), x), free),
        Vectors.gather(x, free),
        roughness.stream().map(each -> each.restrictedTo(free)).toList());
  }

  /** Sets the first strengths. */
  void balance(WorkingQuadratic quadratic) {
    strengths = IntStream.range(0, blocks.size()).mapToDouble(quadratic::balance).toArray();
  }

  /**
   * Moves to the likeliest strengths, unless the present ones have settled. Returns whether they
   * have.
   *
   * @param deviance as a {@link Dispersion} takes it; NaN if the dispersion is 1
   * @param rows less any absorbed effects
   */
  boolean settle(WorkingQuadratic quadratic, double deviance, double rows) {
    int ranks = IntStream.range(0, blocks.size()).map(quadratic::rank).sum();
    Dispersion noise =
        Double.isNaN(deviance)
            ? Dispersion.known(1)
            : new Dispersion(deviance, Math.max(1, rows - (quadratic.point().length - ranks)));
    LikeliestStrengths found = LikeliestStrengths.of(List.of(quadratic), noise, strengths);
    freedom =
        IntStream.range(0, blocks.size())
            .mapToDouble(
                k ->
                    found.freedom()[k]
                        + (double) (coordinates.indices(blocks.get(k)).count() - quadratic.rank(k)))
            .toArray();
    boolean settled = found.gain() <= Math.scalb(SETTLED, changes);
    changes += settled ? 0 : 1;
    strengths = settled ? strengths : found.strengths();
    return settled;
  }

  /** Takes the rows' total weight. */
  List<SmoothFit> described(double weight) {
    return IntStream.range(0, blocks.size())
        .mapToObj(k -> new SmoothFit(blocks.get(k).name(), freedom[k], strengths[k] / weight))
        .toList();
  }
}
