package rpdg.ml.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import rpdg.ml.param.LinearParams;
import rpdg.option.ModelEntries;
import rpdg.option.Option;
import rpdg.option.RunEntries;
import rpdg.problem.Naming;

/** The Params that give features by name, and the names that the data has. */
record NamedParams(
    Naming naming, PerFeature lower, PerFeature upper, PerFeature factors, List<String> baselines) {

  /** If the features have names, refuses unknown ones now, so that no time is spent on reading. */
  static NamedParams of(LinearParams<?> params, Naming naming) {
    NamedParams named =
        new NamedParams(
            naming,
            parse(params, ModelEntries.NAMED_LOWER_BOUNDS, Double.NEGATIVE_INFINITY),
            parse(params, ModelEntries.NAMED_UPPER_BOUNDS, Double.POSITIVE_INFINITY),
            parse(params, ModelEntries.NAMED_PENALTY_FACTORS, 1),
            List.of(params.getNamedBaselines()));
    List<PerFeature> valued = List.of(named.lower, named.upper, named.factors);
    boolean any = valued.stream().anyMatch(each -> !each.named().isEmpty());
    if ((any || !named.baselines.isEmpty()) && naming.named()) {
      valued.forEach(each -> each.resolve(naming));
      named.withBaselines(new int[0]);
    }
    return named;
  }

  private static PerFeature parse(LinearParams<?> params, Option<String[]> option, double neutral) {
    return PerFeature.parse(option.param(), params.value(option), neutral);
  }

  /** Some features, and those that are baselines by name. */
  int[] withBaselines(int[] features) {
    Stream<int[]> named =
        baselines.stream().map(name -> naming.select(name, RunEntries.NAMED_BASELINES.param()));
    return Stream.concat(Stream.of(features), named).flatMapToInt(Arrays::stream).toArray();
  }
}
