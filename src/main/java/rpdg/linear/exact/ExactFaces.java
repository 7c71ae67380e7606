package rpdg.linear.exact;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linear.newton.ActiveSet;

/**
 * A {@link Quadratic} for the {@link ActiveSet} method, with a new {@link Basis} for each face, so
 * that the step is exact however nearly the columns agree.
 */
final class ExactFaces implements ActiveSet.Faces {
  private final Quadratic model;
  private @Nullable Basis basis;

  ExactFaces(Quadratic model) {
    this.model = model;
  }

  /** That of the last face. */
  Basis basis() {
    return Objects.requireNonNull(basis);
  }

  @Override
  public List<double[]> select(boolean[] free) {
    basis = new Basis(model, IntStream.range(0, free.length).filter(v -> free[v]).toArray());
    return basis.flat();
  }

  @Override
  public double[] newton(double[] step, double[] linear) {
    return basis().newton(step, linear);
  }

  @Override
  public double slope(int variable, double[] step) {
    return model.slope(variable, step);
  }

  @Override
  public double doubt(int variable, double[] step) {
    return ActiveSet.DOUBT * model.grossSlope(variable, step);
  }

  /** The matrix has too few digits to judge any change but those that the basis has worked out. */
  @Override
  public boolean take(double[] change, double[] linear, boolean projected) {
    return !projected;
  }
}
