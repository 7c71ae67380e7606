package rpdg.spark.api;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import rpdg.problem.BadInputException;
import rpdg.solver.api.Component;
import rpdg.solver.api.FiniteSum;
import rpdg.solver.api.FiniteSum.Query;
import rpdg.spark.Jobs;

/** Puts the solver's queries to an RDD's elements, numbered in partition order. */
final class RddSource<C extends Component> implements FiniteSum.Source {
  private record ElementIndex(int partition, int offset) {}

  private final JavaRDD<C> rdd;
  private final boolean cachedHere;

  /** Where each component is. The first query of them all finds that out. */
  private List<ElementIndex> places = List.of();

  RddSource(JavaRDD<C> rdd) {
    this.rdd = rdd;
    this.cachedHere = !rdd.getStorageLevel().isValid();
    if (cachedHere) {
      rdd.persist(StorageLevel.MEMORY_AND_DISK());
    }
  }

  @Override
  public <R> List<R> askAll(Query<R> query) {
    int[] partitions = Jobs.all(rdd.rdd());
    List<List<R>> results = run(partitions, new QueryTask<>(query, 0, Integer.MAX_VALUE));
    List<ElementIndex> found = new ArrayList<>();
    for (int p : partitions) {
      IntStream.range(0, results.get(p).size()).forEach(at -> found.add(new ElementIndex(p, at)));
    }
    requireUnchanged(places.isEmpty() || places.equals(found));
    places = found;
    return results.stream().flatMap(List::stream).toList();
  }

  @Override
  public <R> R ask(int component, Query<R> query) {
    ElementIndex place = places.get(component);
    List<R> answer =
        run(new int[] {place.partition}, new QueryTask<>(query, place.offset, place.offset + 1))
            .get(0);
    requireUnchanged(!answer.isEmpty());
    return answer.get(0);
  }

  private <R> List<List<R>> run(int[] partitions, QueryTask<C, R> task) {
    return Jobs.run(rdd.rdd(), partitions, "rpdg " + task.query.getClass().getSimpleName(), task);
  }

  private static void requireUnchanged(boolean unchanged) {
    if (!unchanged) {
      throw new BadInputException("The RDD was computed again and gave other components");
    }
  }

  @Override
  public void close() {
    if (cachedHere && !rdd.context().isStopped()) {
      rdd.unpersist(false);
    }
  }

  /** Asks a partition's elements {@code from} up to {@code to}. */
  private record QueryTask<C extends Component, R>(Query<R> query, int from, int to)
      implements Jobs.Task<C, List<R>> {
    @Override
    public List<R> run(int partition, Iterator<C> items) {
      List<R> answers = new ArrayList<>();
      for (int at = 0; at < to && items.hasNext(); at++) {
        C component = items.next();
        if (at >= from) {
          answers.add(query.ask(component));
        }
      }
      return answers;
    }
  }
}
