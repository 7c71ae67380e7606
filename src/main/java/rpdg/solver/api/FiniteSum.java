package rpdg.solver.api;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import rpdg.Internal;
import rpdg.problem.BadInputException;

/** The sum f of some components, held in a list here or, through rpdg.spark.api, in an RDD. */
public final class FiniteSum {
  /** Something to compute from a component, wherever that is held. */
  @Internal
  public interface Query<R> extends Serializable {
    R ask(Component component);
  }

  /** The components, for the length of one minimisation. */
  @Internal
  public interface Source extends AutoCloseable {
    /** The answers of all components, in their order. */
    <R> List<R> askAll(Query<R> query);

    <R> R ask(int component, Query<R> query);

    @Override
    default void close() {}
  }

  private final Supplier<Source> source;
  private final double lipschitz;

  private FiniteSum(Supplier<Source> source, double lipschitz) {
    this.source = source;
    this.lipschitz = lipschitz;
  }

  public static FiniteSum of(List<? extends Component> components) {
    List<Component> copy = List.copyOf(components);
    return from(() -> new InMemory(copy));
  }

  @Internal
  public static FiniteSum from(Supplier<Source> source) {
    return new FiniteSum(source, Double.POSITIVE_INFINITY);
  }

  /**
   * States L_f, the Lipschitz constant of the sum's gradient, which sets PDG's steps. The default
   * is the sum of all L_i.
   */
  public FiniteSum withLipschitz(double constant) {
    if (!(constant >= 0)) {
      throw new BadInputException("The sum's Lipschitz constant cannot be " + constant);
    }
    return new FiniteSum(source, constant);
  }

  Source open() {
    return source.get();
  }

  double lipschitz() {
    return lipschitz;
  }

  private record InMemory(List<Component> components) implements Source {
    @Override
    public <R> List<R> askAll(Query<R> query) {
      return components.stream().map(query::ask).toList();
    }

    @Override
    public <R> R ask(int component, Query<R> query) {
      return query.ask(components.get(component));
    }
  }
}
