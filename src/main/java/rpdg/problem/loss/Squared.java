package rpdg.problem.loss;

import java.util.Optional;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;

/** Half the squared error. */
public record Squared() implements Loss {
  @Override
  public String name() {
    return "squared";
  }

  @Override
  public Optional<Glm> glm() {
    return Optional.of(new Glm(TweedieDistribution.GAUSSIAN, PowerLink.IDENTITY));
  }

  @Override
  public double value(double margin, double label) {
    return (margin - label) * (margin - label) / 2;
  }

  @Override
  public double slope(double margin, double label) {
    return margin - label;
  }

  @Override
  public double curvature(double margin, double label) {
    return 1;
  }

  @Override
  public double conjugate(double slope, double label) {
    return slope * (label + slope / 2);
  }

  @Override
  public double maxCurvature() {
    return 1;
  }

  @Override
  public double curvatureRange() {
    return Double.POSITIVE_INFINITY;
  }
}
