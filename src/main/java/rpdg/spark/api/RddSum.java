package rpdg.spark.api;

import org.apache.spark.api.java.JavaRDD;
import rpdg.solver.api.Component;
import rpdg.solver.api.FiniteSum;

/** Makes a {@link FiniteSum} of components that stay on the executors. */
public final class RddSum {
  private RddSum() {}

  /**
   * Each element is a component, and a sampled step is one task on its partition. The driver keeps
   * a few vectors for each component, so let a component be a block of rows and not a single one.
   *
   * <p>An RDD that is not persisted is cached for the length of each minimisation. It must give the
   * same elements in the same order whenever it is computed.
   */
  public static <C extends Component> FiniteSum of(JavaRDD<C> components) {
    return FiniteSum.from(() -> new RddSource<>(components));
  }
}
