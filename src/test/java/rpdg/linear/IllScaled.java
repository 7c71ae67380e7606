package rpdg.linear;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import rpdg.linalg.Vectors;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Labels;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.testing.Rows;

/**
 * A random problem that is hard for floating point, and its tame twin. The hard columns are exact
 * affine images of the tame ones, so an independent solver can work where nothing cancels.
 */
final class IllScaled {
  enum Hazard {
    FAR_VALUE,
    FAR_LABEL,
    NEAR_EQUAL,
    FAR_FROM_ZERO,
    COLUMN_SCALE,
    LABEL_SCALE,
    WEIGHT_SCALE,
    HEAVY_ROW,
    RARE_LEVEL,
    PURE_LEVEL
  }

  /** The twin's far label. Mathematics says that moving it further only adds a constant. */
  private static final double FAR = 1000;

  final Kind kind;
  final Set<Hazard> hazards = EnumSet.noneOf(Hazard.class);
  final Rows rows;
  final ModelSpec spec;

  /** Hard column j is {@code scales[j] (tame column j + shifts[j])}, but for a near-equal one. */
  final Rows tame;

  private final double[] scales;
  private final double[] shifts;

  /** If not 0, tame column 1 counts this much and is added to column 0, before it is scaled. */
  private double nearness;

  private double labelScale = 1;
  private final Random random;

  IllScaled(int seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    kind = List.of(Kind.values()).get(seed % Kind.values().length);
    int width = kind == Kind.MULTINOMIAL ? 2 : 2 + random.nextInt(2);
    tame = Rows.random(random, 16 + random.nextInt(24), width, 0.9, kind::label);
    // On this grid, every sum below is exact.
    Arrays.stream(tame.x()).forEach(row -> Arrays.setAll(row, j -> Math.rint(16 * row[j]) / 16));
    for (int k = 0; classes() && k < Math.max(2, kind.family.outputs()); k++) {
      tame.y()[8 + k] = k;
    }
    scales = new double[width];
    shifts = new double[width];
    Arrays.fill(scales, 1);
    boolean intercept = random.nextInt(6) > 0;
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      Hazard hazard = List.of(Hazard.values()).get(random.nextInt(Hazard.values().length));
      if (!hazards.contains(hazard) && plant(hazard, intercept)) {
        hazards.add(hazard);
      } else if (hazards.isEmpty()) {
        left++;
      }
    }
    rows =
        new Rows(
            Arrays.stream(tame.x()).map(this::hard).toArray(double[][]::new),
            Arrays.stream(tame.y()).map(y -> y * labelScale).toArray(),
            tame.weights(),
            tame.offsets());
    if (hazards.contains(Hazard.FAR_LABEL) && kind.family.piecewiseLinear()) {
      rows.y()[1] *= power(10, 200);
    }
    spec = model(intercept);
  }

  boolean classes() {
    return kind.family.labels() == Labels.BINARY || kind.family.labels() == Labels.CLASSES;
  }

  private double power(int least, int most) {
    return Math.scalb(1.0, random.nextInt(least, most + 1));
  }

  private boolean has(Hazard... any) {
    return Arrays.stream(any).anyMatch(hazards::contains);
  }

  /** Returns false where the hazard does not apply, or the twin could not stay exact. */
  private boolean plant(Hazard hazard, boolean intercept) {
    int last = tame.width() - 1;
    double sign = random.nextBoolean() ? 1 : -1;
    boolean applies =
        switch (hazard) {
          case FAR_VALUE -> !has(Hazard.NEAR_EQUAL, Hazard.FAR_FROM_ZERO);
          case NEAR_EQUAL -> !has(Hazard.FAR_VALUE, Hazard.FAR_FROM_ZERO);
          case FAR_FROM_ZERO -> intercept && !has(Hazard.FAR_VALUE, Hazard.NEAR_EQUAL);
          case FAR_LABEL -> !classes();
          case LABEL_SCALE -> !classes() && (intercept || kind.family.labels() == Labels.REAL);
          case PURE_LEVEL -> kind.family.labels() != Labels.REAL && kind != Kind.GAMMA;
          default -> true;
        };
    if (!applies) {
      return false;
    }
    switch (hazard) {
      case FAR_VALUE -> tame.x()[0][0] = sign * power(20, random.nextInt(4) == 0 ? 100 : 40);
      case FAR_LABEL -> tame.y()[1] = kind.family.piecewiseLinear() ? sign * FAR : power(10, 24);
      case NEAR_EQUAL -> nearness = power(-36, -14);
      case FAR_FROM_ZERO -> shifts[0] = sign * power(16, 36);
      case COLUMN_SCALE -> Arrays.setAll(scales, j -> power(-200, 200));
      case LABEL_SCALE -> labelScale = power(-150, 150);
      case WEIGHT_SCALE -> Vectors.scale(power(-500, 400), tame.weights());
      case HEAVY_ROW -> tame.weights()[2] *= power(10, 54);
      case RARE_LEVEL, PURE_LEVEL -> {
        int end = 4 + random.nextInt(4);
        for (int i = 0; i < tame.size(); i++) {
          tame.x()[i][last] = i >= 3 && i < end ? 1 : 0;
        }
        Arrays.fill(tame.y(), 3, hazard == Hazard.PURE_LEVEL ? end : 3, 0);
      }
    }
    return true;
  }

  private double[] hard(double[] row) {
    double[] hard = new double[row.length];
    Arrays.setAll(
        hard,
        j ->
            scales[j] * (j == 1 && nearness > 0 ? row[0] + nearness * row[1] : row[j] + shifts[j]));
    return hard;
  }

  private ModelSpec model(boolean intercept) {
    double strength = random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-8, -1));
    boolean raw = !has(Hazard.COLUMN_SCALE) && random.nextBoolean();
    double[] factors = new double[tame.width()];
    Arrays.fill(factors, 1);
    factors[random.nextInt(factors.length)] = random.nextInt(4) == 0 ? 0 : 1;
    double share = random.nextInt(3) / 2.0;
    // Penalties keep their size beside the loss, whatever the labels' unit.
    double unit = lossScale() / marginScale();
    PenaltySpec penalty =
        new PenaltySpec(
            strength * share * unit,
            strength * (1 - share) * unit / marginScale(),
            raw ? PenaltySpec.Scaling.NONE : PenaltySpec.Scaling.SAMPLE,
            factors,
            null);
    Bounds positive = new Bounds(Bounds.Side.all(0), Bounds.NONE.upper());
    return new ModelSpec(
        kind.family, intercept, penalty, random.nextInt(6) == 0 ? positive : Bounds.NONE, null);
  }

  /** What the labels' unit multiplies the margins by. */
  double marginScale() {
    return kind.family.labels() == Labels.REAL ? labelScale : 1;
  }

  /** What it adds to them. */
  double marginShift() {
    return kind.family.labels() == Labels.REAL ? 0 : Math.log(labelScale);
  }

  /** What it multiplies the loss by. */
  double lossScale() {
    return switch (kind) {
      case SQUARED -> labelScale * labelScale;
      case GAMMA -> 1;
      case TWEEDIE -> Math.sqrt(labelScale);
      default -> labelScale;
    };
  }

  /** What hard coefficient j gains for each unit of tame coefficient l. */
  double hardPerTame(int j, int l) {
    double factor = nearness > 0 && l == 1 && j < 2 ? (2 * j - 1) / nearness : j == l ? 1 : 0;
    return factor * marginScale() / scales[j];
  }

  @Override
  public String toString() {
    PenaltySpec penalty = spec.penalty();
    return kind
        + " "
        + hazards
        + " l1="
        + (float) penalty.l1()
        + " l2="
        + (float) penalty.l2()
        + " "
        + penalty.scaling()
        + " "
        + Arrays.toString(penalty.factors())
        + (spec.intercept() ? "" : " no intercept")
        + (spec.bounds().equals(Bounds.NONE) ? "" : " bounded");
  }
}
