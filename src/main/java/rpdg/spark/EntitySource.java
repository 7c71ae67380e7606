package rpdg.spark;

import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EntitySpec;

/**
 * The rows of a model with entity terms.
 *
 * @param start for each term, the effects of an earlier model; a fit uses those that are at hand
 */
public record EntitySource(
    JavaRDD<Observation> rows, List<EntitySpec> terms, Map<String, EffectStore> start) {}
