package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.entity.BlockFacts;
import rpdg.data.entity.Bundle;
import rpdg.data.entity.Elimination;
import rpdg.data.entity.EntityBlock;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.Shards;
import rpdg.data.entity.Shards.Extended;
import rpdg.data.entity.WithinRows;
import rpdg.linear.inference.Absorbed;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.Glm;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.PenaltySpec;

/** Prepares the rows on which a model with absorbed effects has its standard errors worked out. */
public final class AbsorbedErrors implements AutoCloseable {
  private final EntityData data;
  private final EntityOptimum optimum;
  private final EntityPoint point;

  public AbsorbedErrors(EntityData data, EntityOptimum optimum) {
    this.data = data;
    this.optimum = optimum;
    point = EntityPoint.at(data, ExpectedLoss.of(optimum.loss()), optimum.x(), optimum.strengths());
  }

  public Shards<Extended<EntityBlock, Elimination>> rows() {
    return point.rows();
  }

  /** A feature that the fit held becomes 0, and leaves its part of the margin to the offset. */
  public WithinRows within(Coefficients fitted) {
    ReducedSystem system =
        new ReducedSystem(point, optimum.held(), optimum.solutions(), size -> size, Meter.NONE);
    HeadModel head = optimum.head();
    List<double[]> directions = new ArrayList<>();
    int[] places = places();
    for (int place : places) {
      double[] unit = new double[head.size()];
      unit[place] = 1;
      directions.add(system.extended(unit));
    }
    return new WithinRows(
        directions.isEmpty()
            ? new Bundle(0, new double[0], new double[0])
            : Bundle.of(directions, head.size()),
        Arrays.stream(places).mapToDouble(place -> fitted.get(0, head.feature(place))).toArray());
  }

  private int[] places() {
    return optimum.head().inOrder().filter(place -> !optimum.held()[place]).toArray();
  }

  /** The features that {@link #within} gives, ascending. */
  public int[] features() {
    return Arrays.stream(places()).map(optimum.head()::feature).toArray();
  }

  /** The same model of those rows. It has no intercept, and its ridge is in the data's units. */
  public ModelSpec model(ModelSpec fitted) {
    PenaltySpec given = fitted.penalty();
    double[] weights = optimum.head().coordinates().net().ridge().weights();
    double[] factors = new double[optimum.head().feature(0)];
    Arrays.stream(places())
        .forEach(place -> factors[optimum.head().feature(place)] = weights[place]);
    PenaltySpec penalty =
        new PenaltySpec(
            0, 1, PenaltySpec.Scaling.NONE, factors, given.prior(), given.form(), given.blocks());
    return new ModelSpec(fitted.family(), false, penalty, fitted.bounds(), null);
  }

  /**
   * As fixest counts them. Under clusters it leaves out the terms whose entities each lie within a
   * cluster, in any way.
   */
  public Absorbed freedom(int ways) {
    EntityLayout layout = data.layout();
    boolean[] nested = new boolean[layout.effects().size()];
    for (int way = 0; way < ways; way++) {
      long[] ranges = ranges(data.blocks(), way, 2L * Long.BYTES * layout.tail());
      for (int k = 0; k < nested.length; k++) {
        EntityLayout.Effect effect = layout.effects().get(k);
        IntStream places =
            k < layout.localWidth()
                ? IntStream.of(layout.tail())
                : IntStream.range(effect.start(), effect.end());
        nested[k] |= places.allMatch(place -> ranges[2 * place] == ~ranges[2 * place + 1]);
      }
    }
    return new Absorbed(
        data.absorbed(),
        1
            + IntStream.range(0, nested.length)
                .filter(k -> !nested[k])
                .mapToLong(k -> data.entities(k) - 1)
                .sum());
  }

  private static long[] ranges(Shards<EntityBlock> blocks, int way, long bytes) {
    return blocks.reduce(
        block -> BlockFacts.clusterRanges(block, way),
        (some, others) -> {
          Arrays.setAll(some, at -> Math.min(some[at], others[at]));
          return some;
        },
        bytes);
  }

  @Override
  public void close() {
    point.close();
  }

  /** A loss whose curvature is Fisher's expected one, in which R's errors are worked out. */
  private record ExpectedLoss(Loss loss, Glm model) implements Loss {
    /**
     * A canonical link's curvature does not depend on the label, and is the expected one already.
     */
    static Loss of(Loss loss) {
      return loss.curvature(1, 0) == loss.curvature(1, 1)
          ? loss
          : new ExpectedLoss(loss, loss.glm().orElseThrow());
    }

    @Override
    public String name() {
      return loss.name();
    }

    @Override
    public double value(double margin, double label) {
      return loss.value(margin, label);
    }

    @Override
    public double slope(double margin, double label) {
      return loss.slope(margin, label);
    }

    @Override
    public double curvature(double margin, double label) {
      return model.information(margin);
    }

    @Override
    public double conjugate(double slope, double label) {
      return loss.conjugate(slope, label);
    }

    @Override
    public double maxCurvature() {
      return loss.maxCurvature();
    }
  }
}
