package rpdg.spark;

import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntitySpec;

/**
 * The rows of a model with entity terms.
 *
 * @param start the effects that an earlier model holds, by the names of their term's effects
 */
public record EntitySource(
    JavaRDD<Observation> rows, List<EntitySpec> terms, Map<List<String>, EffectTable> start) {
  public EntitySource from(Map<List<String>, EffectTable> earlier) {
    return new EntitySource(rows, terms, earlier);
  }
}
