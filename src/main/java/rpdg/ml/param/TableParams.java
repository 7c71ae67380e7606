package rpdg.ml.param;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import rpdg.Internal;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.Host;
import rpdg.option.Option;
import rpdg.option.OptionTable;
import rpdg.option.Options;
import rpdg.problem.BadInputException;

/**
 * An estimator whose Params are those that the table of options gives it; docs/options.md describes
 * them. Where MLlib's estimator has one of them, its own is used, with the table's default.
 *
 * <p>A Param needs no typed accessors: {@code getParam(name)} and {@code set(name, value)} reach
 * each. Spark compares Params by owner and name, so they are made on demand and hold no state.
 *
 * @param <E> the estimator, which the setters return
 */
public interface TableParams<E> extends Params {
  @Internal
  default List<Option<?>> entries() {
    return OptionTable.of(Host.titled(getClass().getSimpleName()));
  }

  /** The Params that Spark has found by their accessors, and then those that have none. */
  @Internal
  default Param<?>[] withEntries(Param<?>[] found) {
    Set<String> names = Stream.of(found).map(Param::name).collect(Collectors.toSet());
    Stream<Param<?>> others =
        entries().stream()
            .filter(option -> !names.contains(option.param()))
            .map(option -> ParamFactory.of(this, option));
    return Stream.concat(Stream.of(found), others).toArray(Param<?>[]::new);
  }

  @Internal
  @SuppressWarnings("unchecked")
  default <T> T value(Option<T> option) {
    return (T) getOrDefault(getParam(option.param()));
  }

  /** The value of each entry that is set or has a default. */
  @Internal
  default Options values() {
    Options values = Options.NONE;
    for (Option<?> option : entries()) {
      values = isDefined(getParam(option.param())) ? values.with(option, value(option)) : values;
    }
    return values;
  }

  /** Takes a value of the option's type. Unlike Spark's refusal, this one says what is allowed. */
  @Internal
  @SuppressWarnings("unchecked")
  default E with(Option<?> option, Object value) {
    if (!option.paramAccepts(value)) {
      throw new BadInputException(
          "%s must be %s, not %s".formatted(option.param(), option.domain().rule(), value));
    }
    return (E) set(getParam(option.param()), value);
  }
}
