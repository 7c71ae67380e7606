package rpdg.problem.glm;

import java.io.Serializable;
import java.util.List;
import rpdg.problem.BadInputException;

/** Ties a row's margin to the mean of its label. */
public sealed interface MeanLink extends Serializable permits PowerLink, ProbabilityLink {
  /** MLlib's names. */
  List<String> NAMES = List.of("identity", "log", "inverse", "sqrt", "logit", "probit", "cloglog");

  /** Refuses an unknown name. */
  static MeanLink named(String name) {
    return switch (name) {
      case "identity" -> PowerLink.IDENTITY;
      case "log" -> PowerLink.LOG;
      case "inverse" -> PowerLink.INVERSE;
      case "sqrt" -> PowerLink.SQRT;
      case "logit" -> ProbabilityLink.LOGIT;
      case "probit" -> ProbabilityLink.PROBIT;
      case "cloglog" -> ProbabilityLink.CLOGLOG;
      default ->
          throw new BadInputException(
              "There is no link \"" + name + "\". The links are " + String.join(", ", NAMES));
    };
  }

  /** One of {@link #NAMES}, or the like of {@code power -0.5}. It is stored: never change it. */
  String label();

  double mean(double margin);

  /** The mean's derivative in the margin. */
  double derivative(double margin);

  double margin(double mean);
}
