package rpdg.problem.penalty;

import java.util.List;
import java.util.function.Function;

/**
 * A penalty that can take the place of the elastic net's L1 term.
 *
 * @param name its flag, and its value of the Param {@code penalty}
 * @param form makes it from each feature's group, which the command line takes to be its column
 */
public record PenaltyType(String name, Function<int[], PenaltyForm> form, String help) {
  /** The catalogue. A line here gives a new penalty to every estimator and command. */
  public static final List<PenaltyType> ALL =
      List.of(
          new PenaltyType(
              "group-lasso",
              GroupLasso::form,
              "The L1 term keeps or drops each column's features together."));

  public static PenaltyType named(String name) {
    return ALL.stream().filter(type -> type.name.equals(name)).findAny().orElseThrow();
  }
}
