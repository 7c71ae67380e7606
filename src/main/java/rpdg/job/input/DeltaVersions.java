package rpdg.job.input;

import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import rpdg.spark.storage.Storage;
import scala.collection.Iterator;

/** The versions that Delta's optimiser has fixed in a plan. The job does not link against Delta. */
final class DeltaVersions {
  private DeltaVersions() {}

  /** By each table's folder; the latest, where a query reads several versions of one. */
  static Map<String, Long> of(LogicalPlan optimised) {
    Map<String, Long> versions = new TreeMap<>();
    add(optimised, versions);
    return versions;
  }

  private static void add(LogicalPlan plan, Map<String, Long> versions) {
    if (plan instanceof LogicalRelation leaf
        && leaf.relation() instanceof HadoopFsRelation files
        && files.location().getClass().getName().contains(".sql.delta.")) {
      FileIndex index = files.location();
      try {
        long version = (Long) MethodUtils.invokeMethod(index, "version");
        versions.merge(Storage.show(index.rootPaths().head()), version, Math::max);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("This release of Delta does not tell its version", e);
      }
    }
    addAll(plan.children().iterator(), versions);
    addAll(plan.subqueries().iterator(), versions);
  }

  private static void addAll(Iterator<LogicalPlan> plans, Map<String, Long> versions) {
    while (plans.hasNext()) {
      add(plans.next(), versions);
    }
  }
}
